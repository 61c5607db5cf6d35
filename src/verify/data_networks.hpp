// The rules of provision's data networks.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "verify/audit.hpp"

namespace lambdaplan::checks {

/// Its ends, and what each network has of it.
struct SharedPipe {
  Connection ends;
  std::map<std::string, double> shares;
};

/// The nodes along undirected steps, or nothing if the steps do not lead from source to target.
std::vector<int> walk(const std::vector<const Connection*>& steps, int source, int target);

/// Checks the routes, and returns the sum of the utilities.
double check_data_networks(Audit& audit, const std::vector<SharedPipe>& pipes,
                           const IdIndex& pipe_ids);

}  // namespace lambdaplan::checks
