// The methods that `solve` chooses between.
#pragma once

#include "groom/incumbent.hpp"
#include "groom/warm_start.hpp"

namespace lambdaplan::groom {

/// Each improves the incumbent and the monitor's bound until it must stop, and returns its prices.
Prices solve_lagrangian(const Data& data, const Start& start, Incumbent& best,
                        optim::Monitor& monitor);

Prices solve_automatically(const Data& data, const Start& start, Incumbent& best,
                           optim::Monitor& monitor);

}  // namespace lambdaplan::groom
