// The least that one route of a flexgrid demand pays, at a certificate's prices.
#pragma once

#include <map>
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
  const Grid::Service& service;
  /// By arc.
  const std::map<int, double>& tolls;
  /// The answer if no walk costs less.
  double ceiling = 0;
};

/// The walks of demands that have the same mixes, to one target at a time.
class Walks {
 public:
  Walks(const PricedGrid& priced, std::vector<ModeMix> mixes);

  void aim_at(int target);

  /// No walk costs less, and one costs just that unless there are too many to try. A walk may visit
  /// a node again, other than its ends. It keeps all other rules of a single route, but for `via`
  /// if the service is protected.
  [[nodiscard]] double cheapest(const WalkRequest& request) const;

 private:
  class Search;

  /// Without tolls.
  [[nodiscard]] double cost_of(int arc, const ModeMix& mix) const;

  const PricedGrid& priced_;
  std::vector<ModeMix> mixes_;
  /// By arc: no walk pays less for it.
  std::vector<double> least_costs_;
  int target_ = 0;
  /// By node.
  std::vector<double> cost_to_go_;
};

}  // namespace lambdaplan::checks
