// A validated grooming problem, in the form that the solvers read.
#pragma once

#include <vector>

#include "lambdaplan/groom.hpp"
#include "multilayer/layer.hpp"

namespace lambdaplan::groom {

using multilayer::Commodity;
using multilayer::Multipliers;
using multilayer::Site;

/// The identical flows of one demand.
struct Flows {
  int demand;
  int source;
  int target;
  int count;
  double size;
  double revenue;
  double grooming_cost;

  [[nodiscard]] double earnings(std::size_t hops) const {
    return size * (revenue - grooming_cost * static_cast<double>(hops));
  }
};

/// Its commodities are flows that differ only in size.
struct Data : multilayer::Layer {
  Data(Instance resolved, Fields applied, Notes& notes);

  /// The entries of `flows` for a node pair run from the first of these up to the second.
  [[nodiscard]] std::pair<int, int> flows_between(int source, int target) const {
    const int pair = source * nodes() + target;
    return {first_flows[pair], first_flows[pair + 1]};
  }

  /// The profit if every flow rode one free lightpath.
  [[nodiscard]] double ideal_profit() const;

  Instance instance;
  /// The scale and rates that were applied to the demands.
  Fields preparation;
  /// Only those that could earn something. By node pair, then best earners first, then largest
  /// first.
  std::vector<Flows> flows;
  std::vector<int> first_flows;
};

}  // namespace lambdaplan::groom
