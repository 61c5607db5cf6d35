// Random small instances of provision, and one plain MILP over all routes and paths to check them.
#pragma once

#include <optional>

#include "base/random.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::test {

/// Nodes 0 to 2 are the gateways, and the networks are named "0", "1", ...
Instance random_provision(Random& random, int networks);

/// Curves are replaced by chords, so the result is that of a real plan, and within about 1e-4 of
/// the optimum. Gives nothing if there is no plan.
std::optional<double> reference_surplus(const Instance& instance);

/// The same for the utility of the only network, with sizes for the pipes 0-1, 0-2 and 1-2.
std::optional<double> reference_utility(const Instance& instance, const std::vector<double>& sizes);

}  // namespace lambdaplan::test
