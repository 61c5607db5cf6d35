#pragma once

#include <functional>

#include "linked/master.hpp"

namespace lambdaplan::linked {

/// Prices and improves in turn, until the bound has converged or the run's share `until` is spent.
/// `offer` gets each round's bound on the profit while the master has the prices that prove it.
void converge(Master& master, double until, optim::Monitor& monitor,
              const std::function<void(double bound)>& offer);

}  // namespace lambdaplan::linked
