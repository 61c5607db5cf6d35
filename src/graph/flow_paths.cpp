#include "graph/flow_paths.hpp"

#include <algorithm>

namespace lambdaplan {

FlowPath take_path(const kernels::Digraph& graph, const kernels::Adjacency& outgoing,
                   std::vector<double>& flow, int source, int target, double most) {
  std::vector<int> entry(graph.nodes, kernels::no_arc);
  std::vector<int> reached{source};
  for (std::size_t next = 0; next < reached.size(); ++next) {
    for (int slot = outgoing.first[reached[next]]; slot < outgoing.first[reached[next] + 1];
         ++slot) {
      const int head = outgoing.neighbour[slot];
      if (flow[outgoing.arc[slot]] <= 0 || head == source || entry[head] != kernels::no_arc) {
        continue;
      }
      entry[head] = outgoing.arc[slot];
      reached.push_back(head);
    }
  }
  if (entry[target] == kernels::no_arc) return {};
  FlowPath path{{}, most};
  for (int arc = entry[target]; arc != kernels::no_arc; arc = entry[graph.tail[arc]]) {
    path.arcs.push_back(arc);
    path.amount = std::min(path.amount, flow[arc]);
  }
  for (const int arc : path.arcs) flow[arc] -= path.amount;
  std::ranges::reverse(path.arcs);
  return path;
}

}  // namespace lambdaplan
