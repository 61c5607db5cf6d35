// Runs one annealer on each thread.
#pragma once

#include <vector>

#include "carriage/annealer.hpp"
#include "carriage/incumbent.hpp"

namespace lambdaplan::carriage {

/// Anneals from a start, which may leave demands waiting, over a number of moves in proportion
/// to `effort`, or until the run's share `until` is spent. A `warmth` below 1 keeps more of the
/// start.
void anneal(const Model& model, const Guide& guide, const Prospects& prospects,
            const Solution& start, double effort, double warmth, double until, Random& random,
            Incumbent& best, optim::Monitor& monitor);

/// The moves of one iteration, which take a few milliseconds.
constexpr int moves_per_iteration = 500;

/// What a typical move changes the cost by.
double typical_change(const Model& model);

}  // namespace lambdaplan::carriage
