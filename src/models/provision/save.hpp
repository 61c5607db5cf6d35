// Plans in the form of their files: whole, or the part that one operator holds.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "models/provision/solve.hpp"

namespace lambdaplan::provision {

inline constexpr std::string_view pipe_prefix = "pipe:";

/// In the order of `gateway_pairs`, and all different.
std::vector<std::string> pipe_ids(const std::vector<std::string>& gateways);

/// `pipes` are the ids of the pipes that the routes count.
List save_routes(const Instance& instance, const std::vector<Route>& routes,
                 const std::vector<std::string>& pipes);

SavedPlan save_core_part(const Data& data, const CorePlan& core);

}  // namespace lambdaplan::provision
