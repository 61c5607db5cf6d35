// Whether the values that an instance marks as computed still follow from their inputs.
#pragma once

#include "verify/audit.hpp"

namespace lambdaplan::checks {

/// The links' lengths, against the positions of their ends.
void check_computed_lengths(Audit& audit);

/// Flexgrid's `snr_db` and `terminal_snr_db`, against the lines. The section must have valid modes.
void check_computed_noise(Audit& audit);

/// Wireless's `x` and `y` against `lon` and `lat`, and its `interference_range_m`.
void check_computed_metres(Audit& audit);

}  // namespace lambdaplan::checks
