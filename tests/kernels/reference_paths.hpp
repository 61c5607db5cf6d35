// The plain serial reference for the shortest-path kernel.
#pragma once

#include <limits>
#include <vector>

#include "kernels/shortest_paths.hpp"

namespace lambdaplan::test {

template <class Real>
struct ReferenceTree {
  std::vector<Real> distance;
  std::vector<int> predecessor;
};

template <class Real>
std::vector<Real> reference_distances(const kernels::Digraph& graph, const Real* weights,
                                      int source) {
  std::vector<Real> distance(graph.nodes, std::numeric_limits<Real>::infinity());
  distance[source] = 0;
  for (bool changed = true; changed;) {
    changed = false;
    for (int arc = 0; arc < graph.arcs(); ++arc) {
      const Real through = distance[graph.tail[arc]] + weights[arc];
      if (through < distance[graph.head[arc]]) {
        distance[graph.head[arc]] = through;
        changed = true;
      }
    }
  }
  return distance;
}

template <class Real>
ReferenceTree<Real> reference_tree(const kernels::Digraph& graph, const Real* weights, int source) {
  const std::vector<Real> distance = reference_distances(graph, weights, source);
  std::vector<int> predecessor(graph.nodes, kernels::no_arc);
  const auto settle_from = [&](const auto& qualifies) {
    bool changed = false;
    for (int arc = 0; arc < graph.arcs(); ++arc) {
      const int tail = graph.tail[arc];
      const int head = graph.head[arc];
      const bool open = head != source && predecessor[head] == kernels::no_arc &&
                        distance[head] < std::numeric_limits<Real>::infinity();
      if (open && distance[tail] + weights[arc] == distance[head] && qualifies(tail, head)) {
        predecessor[head] = arc;
        changed = true;
      }
    }
    return changed;
  };
  settle_from([&](int tail, int head) { return distance[tail] < distance[head]; });
  for (bool changed = true; changed;) {
    changed = settle_from([source, earlier = predecessor](int tail, int /*head*/) {
      return tail == source || earlier[tail] != kernels::no_arc;
    });
  }
  return {distance, predecessor};
}

}  // namespace lambdaplan::test
