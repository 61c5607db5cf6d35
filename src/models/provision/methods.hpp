#pragma once

#include "models/provision/benders_rounds.hpp"

namespace lambdaplan::provision {

/// Each returns false if it has proven that there is no plan.
bool run_benders(BendersRounds& benders);
bool run_automatic(BendersRounds& benders);

/// Whole wavelengths, and the routing rule if the core is small enough to list its paths. Without
/// the rule it is a relaxation, so its bound holds either way.
Scope widest_scope(const BendersRounds& benders);

}  // namespace lambdaplan::provision
