#pragma once

#include <vector>

#include "lambdaplan/instance.hpp"

namespace lambdaplan {

/// For each demand, the links of a route of fewest hops. Empty where there is none.
std::vector<std::vector<int>> shortest_routes(const Instance& instance);

}  // namespace lambdaplan
