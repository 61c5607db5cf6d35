// Computes the bound that the multipliers of a grooming plan prove. docs/groom.md has the argument.
#pragma once

#include "verify/audit.hpp"

namespace lambdaplan::checks {

/// Throws InputError if the certificate cannot be read.
double groom_bound(const Audit& audit, const Record& certificate);

}  // namespace lambdaplan::checks
