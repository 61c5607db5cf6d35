// Rounds the linked relaxation a few lightpaths at a time, and reprices after each batch.
#pragma once

#include <functional>

#include "base/random.hpp"
#include "linked/master.hpp"

namespace lambdaplan::linked {

/// Tries to give a pair one lightpath more than the `lit` that the dive has given it so far.
using Lighter = std::function<bool(int source, int target, int lit)>;

/// Finishes when the run's share `until` is spent, or sooner. It leaves the master with just the
/// lightpaths that were lit, and repriced for them `final_rounds` times.
void dive(Master& master, const Lighter& light, Random& random, int final_rounds, double until,
          optim::Monitor& monitor);

}  // namespace lambdaplan::linked
