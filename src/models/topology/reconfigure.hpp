#pragma once

#include "carriage/model.hpp"
#include "models/topology/earlier.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::topology {

/// The plan found with the fewest changes among those that cost at most `most_cost`, as `start`
/// does.
carriage::Solution fewest_changes(const carriage::Model& model, const Earlier& earlier,
                                  const carriage::Solution& start, double most_cost,
                                  optim::Monitor& monitor);

}  // namespace lambdaplan::topology
