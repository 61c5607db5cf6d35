// Cheapest paths on a complete graph, where each query has a few arcs repriced.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "kernels/interruptible.hpp"

namespace lambdaplan::kernels {

struct DenseGraph {
  int nodes = 0;
  /// At tail * nodes + head; not negative, and infinite where there is no arc.
  std::vector<double> weight;
  /// At target * nodes + node: no query's path from the node to the target costs less. Infinite
  /// where no path may pass through the node.
  std::vector<double> onward;
  /// With several, `weight` and `onward` hold one table after another, and a query sees their sum
  /// weighted by its own entries of `mix`. Those are not negative, and not all 0. An entry that is
  /// infinite in one table is so in all.
  int layers = 1;
  std::vector<double> mix = {};
};

/// What one query pays for an arc beyond its weight.
struct Surcharge {
  int arc;  ///< tail * nodes + head
  double amount;
};

struct PathQuery {
  int source;
  int target;
  /// Paid on every arc.
  double hop_cost;
  /// Only cheaper paths are of interest.
  double cutoff;
  /// The query's surcharges, by rising arc.
  int first_surcharge;
  int end_surcharge;
};

/// The cheapest path, and the next cheapest ones that reach the target from other nodes.
struct PathAnswer {
  static constexpr int most_paths = 4;
  static constexpr int most_stops = 15;

  struct Path {
    /// 0 if the path has more than `most_stops`.
    std::int16_t stops;
    /// From the node before the target back to the source.
    std::int16_t stop[most_stops];
  };

  /// The least cost, or the cutoff if no path is cheaper.
  double cost;
  int paths;
  Path path[most_paths];
};

/// Labels spread from the source in rounds, one arc a round, from the nodes whose label fell in the
/// round before and can still beat the cutoff. Ties go to the earlier round and then to the lower
/// node, so every back end finds the same paths.
class DensePaths : public Interruptible {
 public:
  virtual void search(const DenseGraph& graph, const std::vector<PathQuery>& queries,
                      const std::vector<Surcharge>& surcharges,
                      std::vector<PathAnswer>& answers) = 0;
};

}  // namespace lambdaplan::kernels
