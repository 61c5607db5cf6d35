// Random tiny instances of topology and multiperiod, and a plain MILP over all paths to check them.
#pragma once

#include <optional>

#include "lambdaplan/plan.hpp"

namespace lambdaplan::test {

Instance tiny_topology(std::uint32_t seed);
Instance tiny_multiperiod(std::uint32_t seed);

/// Nothing if there is no plan.
std::optional<double> reference_hops(const Instance& instance);
std::optional<double> reference_cost(const Instance& instance);

/// The fewest changes by node pairs, (31), that reach a mean hop count.
double reference_changes(const Instance& instance, const std::vector<Lightpath>& earlier,
                         double hops);

}  // namespace lambdaplan::test
