// Finds the columns that the relaxation lacks, and with them a bound.
#pragma once

#include "kernels/portable/pools.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {

/// The lightpath graph, as the search for chains reads it.
struct Transit {
  /// Over pairs that leave a grooming node, with a plane for each period.
  Distances graph;
  /// By period, target and node: a last lightpath, and the cheapest chain.
  Span<float> last_hop;
  Span<float> onward;
  /// At node * nodes + target, in the first period.
  Span<float> outward;
  /// Of the bound: for each commodity, source node and shared row.
  Span<double> terms;
};

class Pricer {
 public:
  Pricer(Machine& machine, Pools& pools);

  double price(Breadth breadth);

 private:
  Machine& machine_;
  Pools& pools_;
  Transit transit_;
};

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
