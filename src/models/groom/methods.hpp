// The methods that `solve` chooses between.
#pragma once

#include "models/groom/incumbent.hpp"
#include "models/groom/warm_start.hpp"

namespace lambdaplan::groom {

/// Each improves the incumbent and the monitor's bound until it must stop, and returns what is
/// behind its bound.
Multipliers solve_lagrangian(const Data& data, const Planes& planes, const Start& start,
                             Incumbent& best, optim::Monitor& monitor);

multilayer::Proof solve_automatically(const Data& data, const Planes& planes, const Start& start,
                                      Incumbent& best, optim::Monitor& monitor);

}  // namespace lambdaplan::groom
