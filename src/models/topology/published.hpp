// The methods of Banerjee and Mukherjee.
#pragma once

#include "carriage/solve.hpp"

namespace lambdaplan::topology {

/// Throws InputError if the model is too large.
carriage::Method milp_method(const carriage::Model& model, int paths);
carriage::Method single_hop_method(const carriage::Model& model);
carriage::Method multi_hop_method(const carriage::Model& model);

/// The best routing found on these lightpaths, which stay as they are.
std::optional<carriage::Solution> route_on(const carriage::Model& model,
                                           const carriage::Solution& lightpaths,
                                           optim::Monitor& monitor);

}  // namespace lambdaplan::topology
