// The least that one route of a flexgrid demand pays, at a certificate's prices.
#pragma once

#include <vector>

#include "verify/mode_mixes.hpp"

namespace lambdaplan::checks {

/// One direction of a link.
struct PricedArc {
  int link = 0;
  int from = 0;
  int to = 0;
  /// The slots that lightpaths can fill on all its fibres.
  int capacity = 0;
  /// Of one slot, with the link's own cost.
  double slot_price = 0;
};

struct PricedGrid {
  const Grid& grid;
  ModeMixes mixes{grid};
  std::vector<PricedArc> arcs = {};
  /// By node, as indices into `arcs`.
  std::vector<std::vector<int>> leaving{grid.regenerates.size()};
  std::vector<std::vector<int>> entering{grid.regenerates.size()};
};

struct WalkRequest {
  int source = 0;
  int target = 0;
  const Grid::Service& service;
  const std::vector<ModeMix>& mixes;
  /// By arc.
  const std::vector<double>& tolls;
  /// The answer if no walk costs less.
  double ceiling = 0;
};

/// A walk may visit a node again, other than its ends. It keeps all other rules of a single route,
/// but for `via` if the service is protected.
double cheapest_walk(const PricedGrid& priced, const WalkRequest& request);

}  // namespace lambdaplan::checks
