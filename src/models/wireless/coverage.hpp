// What a map of positions reaches: the range that it needs, and the nodes that stay cut off.
#pragma once

#include <vector>

#include "models/wireless/data.hpp"

namespace lambdaplan::wireless {

/// If neither links, nor a range, nor noise keep far nodes apart, warns of that, and suggests a
/// range.
void warn_of_endless_range(const Data& data, Notes& notes);

/// Whether a chain of arcs leads from one node to another.
class Reach {
 public:
  explicit Reach(const Data& data);

  bool operator()(int source, int target);

 private:
  kernels::Adjacency outgoing_;
  kernels::Adjacency incoming_;
  /// Nodes that reach each other share one entry of `reached_`.
  std::vector<int> entry_;
  std::vector<std::vector<bool>> reached_;
};

/// The instance without the demands that no chain of links can carry, and a warning that names
/// them, or their targets if they come from the gateways.
Instance without_unreachable(const Data& data, bool is_from_gateways, Notes& notes);

}  // namespace lambdaplan::wireless
