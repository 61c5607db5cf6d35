// Proofs that a model has no plan.
#pragma once

#include <optional>
#include <string>

#include "carriage/model.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::carriage {

/// Looks at one demand, node or link at a time.
std::optional<std::string> local_obstacle(const Model& model);

/// Asks the relaxation how much traffic could be carried at all, until the run's share `until`.
std::optional<std::string> global_obstacle(const Model& model, double until,
                                           optim::Monitor& monitor);

}  // namespace lambdaplan::carriage
