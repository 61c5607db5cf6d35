#pragma once

#include <string>
#include <vector>

#include "models/provision/data.hpp"
#include "models/provision/exchange.hpp"

namespace lambdaplan::provision {

/// The core's part of a plan, which has no routes.
struct CorePlan {
  Plan plan;
  /// The networks' ids, in the order in which the plan counts them.
  std::vector<std::string> networks;
};

/// Runs the core's side against any clients.
CorePlan coordinate(const Data& data, Clients& clients, const Options& options,
                    const Context& context);

}  // namespace lambdaplan::provision
