#include "graph/cut_tree.hpp"

#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <utility>

namespace lambdaplan {
namespace {

class MinimumCuts {
 public:
  MinimumCuts(int nodes, const std::vector<CutEdge>& edges) : graph_(nodes), colours_(nodes) {
    for (const CutEdge& edge : edges) {
      if (edge.weight <= 0) continue;
      const auto forward = add_edge(edge.first, edge.second, graph_).first;
      const auto backward = add_edge(edge.second, edge.first, graph_).first;
      graph_[forward] = {edge.weight, 0, backward};
      graph_[backward] = {edge.weight, 0, forward};
    }
  }

  double separate(int source, int sink) {
    const auto index = get(boost::vertex_index, graph_);
    return boost::boykov_kolmogorov_max_flow(
        graph_, get(&Arc::capacity, graph_), get(&Arc::residual, graph_),
        get(&Arc::reverse, graph_), boost::make_iterator_property_map(colours_.begin(), index),
        index, source, sink);
  }

  [[nodiscard]] bool with_source(int node) const { return colours_[node] == boost::black_color; }

 private:
  struct Arc {
    double capacity = 0;
    double residual = 0;
    boost::adjacency_list_traits<boost::vecS, boost::vecS, boost::directedS>::edge_descriptor
        reverse;
  };

  boost::adjacency_list<boost::vecS, boost::vecS, boost::directedS, boost::no_property, Arc> graph_;
  std::vector<boost::default_color_type> colours_;
};

}  // namespace

std::vector<std::vector<bool>> gomory_hu_cuts(int nodes, const std::vector<CutEdge>& edges,
                                              double below) {
  MinimumCuts cuts(nodes, edges);
  std::vector<int> parent(nodes, 0);
  std::vector<double> weight(nodes);
  for (int node = 1; node < nodes; ++node) {
    const int above = parent[node];
    weight[node] = cuts.separate(node, above);
    for (int other = 1; other < nodes; ++other) {
      if (other != node && parent[other] == above && cuts.with_source(other)) parent[other] = node;
    }
    if (above != 0 && cuts.with_source(parent[above])) {
      parent[node] = std::exchange(parent[above], node);
      std::swap(weight[node], weight[above]);
    }
  }

  std::vector<std::vector<bool>> sides(nodes, std::vector<bool>(nodes));
  for (int node = 1; node < nodes; ++node) {
    for (int ancestor = node; ancestor != 0; ancestor = parent[ancestor]) {
      sides[ancestor][node] = true;
    }
  }
  std::vector<std::vector<bool>> light;
  for (int node = 1; node < nodes; ++node) {
    if (weight[node] < below) light.push_back(std::move(sides[node]));
  }
  return light;
}

}  // namespace lambdaplan
