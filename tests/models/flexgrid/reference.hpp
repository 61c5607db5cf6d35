// An exact model of flexgrid that lists every route, and shares no code with the solver or verify.
#pragma once

#include <cstdint>
#include <optional>

#include "lambdaplan/instance.hpp"

namespace lambdaplan::test {

/// Up to five nodes and four demands, with every setting in play for some seeds.
Instance tiny_flexgrid_instance(std::uint32_t seed);

/// Absent if there is no plan.
std::optional<double> least_flexgrid_cost(const Instance& instance);

}  // namespace lambdaplan::test
