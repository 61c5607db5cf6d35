#pragma once

#include "provision/negotiation.hpp"

namespace lambdaplan::provision {

/// Each returns false if it has proven that there is no plan.
bool run_benders(Negotiation& negotiation);
bool run_automatic(Negotiation& negotiation);

/// Whole wavelengths, and the routing rule if the core is small enough to list its paths. Without
/// the rule it is a relaxation, so its bound holds either way.
Scope widest_scope(const Negotiation& negotiation);

}  // namespace lambdaplan::provision
