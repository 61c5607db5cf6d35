// One MILP of the decomposition heuristic: some demands are routed anew while the others stay.
#pragma once

#include <optional>
#include <vector>

#include "carriage/model.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::multiperiod {

/// `candidates` are by demand. Gives nothing if HiGHS finds no solution.
std::optional<carriage::Solution> solve_block(const carriage::Model& model,
                                              const carriage::Solution& current,
                                              const std::vector<int>& block,
                                              const std::vector<std::vector<Arcs>>& candidates,
                                              double time_share, const optim::Monitor& monitor);

}  // namespace lambdaplan::multiperiod
