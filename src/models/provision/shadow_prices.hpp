#pragma once

#include "models/provision/benders_rounds.hpp"

namespace lambdaplan::provision {

/// Sets the solution's prices to what one more unit of each pipe would earn each network. They
/// depend only on the sizes and the traffic, not on the rounds before.
void find_shadow_prices(BendersRounds& benders, MasterSolution& solution);

}  // namespace lambdaplan::provision
