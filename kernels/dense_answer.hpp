// The serial steps of a dense path query, which both back ends share.
#pragma once

#include "kernels/dense_paths.hpp"

#ifdef __CUDACC__
#define LAMBDAPLAN_ON_BOTH __host__ __device__
#else
#define LAMBDAPLAN_ON_BOTH
#endif

namespace lambdaplan::kernels {

/// One entry of a query's weighted sum over the layers, which lie `stride` apart.
LAMBDAPLAN_ON_BOTH inline double mixed(const double* entry, std::size_t stride, int layers,
                                       const double* mix) {
  if (layers == 1) return *entry;
  double sum = 0;
  for (int layer = 0; layer < layers; ++layer) {
    if (mix[layer] > 0) sum += mix[layer] * entry[layer * stride];
  }
  return sum;
}

/// `arrival[node]` is the cost of the path that enters the target from that node.
template <class Node>
LAMBDAPLAN_ON_BOTH void collect_paths(const PathQuery& query, int nodes, const double* arrival,
                                      const Node* previous, PathAnswer& answer) {
  int last[PathAnswer::most_paths] = {};
  answer = {};
  for (int node = 0; node < nodes; ++node) {
    if (!(arrival[node] < query.cutoff)) continue;
    int rank = answer.paths < PathAnswer::most_paths ? answer.paths++ : PathAnswer::most_paths;
    for (; rank > 0 && arrival[node] < arrival[last[rank - 1]]; --rank) {
      if (rank < PathAnswer::most_paths) last[rank] = last[rank - 1];
    }
    if (rank < PathAnswer::most_paths) last[rank] = node;
  }
  answer.cost = answer.paths > 0 ? arrival[last[0]] : query.cutoff;
  for (int rank = 0; rank < answer.paths; ++rank) {
    PathAnswer::Path& path = answer.path[rank];
    for (int node = last[rank];; node = static_cast<int>(previous[node])) {
      if (path.stops == PathAnswer::most_stops) {
        path.stops = 0;
        break;
      }
      path.stop[path.stops++] = static_cast<std::int16_t>(node);
      if (node == query.source) break;
    }
  }
}

}  // namespace lambdaplan::kernels
