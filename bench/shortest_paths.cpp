// The batched shortest-path kernel on each back end, beside Boost Graph's Dijkstra.
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/dijkstra_shortest_paths.hpp>
#include <limits>
#include <random>

#include "bench/comparison.hpp"

namespace lambdaplan::bench {
namespace {

using kernels::Want;

constexpr int planes = 80;

/// A Gabriel graph on random points, the usual stand-in for a backbone. Arcs are sorted by tail.
kernels::Digraph gabriel_graph(int nodes, std::mt19937& random) {
  std::uniform_real_distribution<double> coordinate(0, 1);
  std::vector<std::pair<double, double>> points(nodes);
  for (auto& point : points) point = {coordinate(random), coordinate(random)};
  const auto squared = [&](int a, int b) {
    return std::pow(points[a].first - points[b].first, 2) +
           std::pow(points[a].second - points[b].second, 2);
  };
  kernels::Digraph graph{nodes, {}, {}};
  for (int a = 0; a < nodes; ++a) {
    for (int b = 0; b < nodes; ++b) {
      bool empty_circle = a != b;
      for (int c = 0; c < nodes && empty_circle; ++c) {
        empty_circle = squared(a, c) + squared(c, b) >= squared(a, b);
      }
      if (empty_circle) graph.add_arc(a, b);
    }
  }
  return graph;
}

/// All sources, with independent weights on every plane: lanes then agree as little as they can.
struct Workload {
  explicit Workload(int nodes) {
    std::mt19937 random(1);
    batch = kernels::PathBatch::from_every_node(gabriel_graph(nodes, random), planes);
    std::uniform_real_distribution<float> weight(1, 10);
    weights.resize(static_cast<std::size_t>(planes) * batch.graph.arcs());
    for (float& value : weights) value = weight(random);
  }

  kernels::PathBatch batch;
  std::vector<float> weights;
};

template <class T>
auto by_node(std::vector<T>& values) {
  return boost::make_iterator_property_map(values.data(), boost::identity_property_map());
}

/// Boost at its best: a compressed graph, and every map allocated once.
class BoostDijkstra {
 public:
  explicit BoostDijkstra(const Workload& workload)
      : workload_(workload),
        distances_(workload.batch.graph.nodes),
        predecessors_(distances_.size()),
        colours_(distances_.size()) {
    const kernels::Digraph& graph = workload.batch.graph;
    std::vector<std::pair<unsigned, unsigned>> arcs(graph.arcs());
    for (int arc = 0; arc < graph.arcs(); ++arc) arcs[arc] = {graph.tail[arc], graph.head[arc]};
    graph_ = Graph(boost::edges_are_sorted, arcs.begin(), arcs.end(), graph.nodes);
  }

  const std::vector<float>& search(int tree, Want want) {
    if (want == Want::predecessors) {
      search(tree, by_node(predecessors_));
    } else {
      search(tree, boost::dummy_property_map());
    }
    return distances_;
  }

 private:
  using Graph =
      boost::compressed_sparse_row_graph<boost::directedS, boost::no_property, boost::no_property,
                                         boost::no_property, unsigned, unsigned>;

  template <class Predecessors>
  void search(int tree, const Predecessors& predecessors) {
    const float* const weights =
        &workload_.weights[static_cast<std::size_t>(tree % planes) * num_edges(graph_)];
    boost::dijkstra_shortest_paths(
        graph_, static_cast<unsigned>(tree / planes), predecessors, by_node(distances_),
        boost::make_iterator_property_map(weights, get(boost::edge_index, graph_)),
        get(boost::vertex_index, graph_), std::less<>(), std::plus<>(),
        std::numeric_limits<float>::infinity(), 0.0F, boost::default_dijkstra_visitor(),
        by_node(colours_));
  }

  const Workload& workload_;
  Graph graph_;
  std::vector<float> distances_;
  std::vector<unsigned> predecessors_;
  std::vector<boost::default_color_type> colours_;
};

void time_boost(benchmark::State& state, const Workload& workload, Want want) {
  BoostDijkstra dijkstra(workload);
  while (state.KeepRunning()) {
    for (int tree = 0; tree < workload.batch.trees(); ++tree) {
      benchmark::DoNotOptimize(dijkstra.search(tree, want).data());
    }
  }
  state.SetItemsProcessed(state.iterations() * workload.batch.trees());
}

bool agrees_with_boost(const Workload& workload, const kernels::TreeTable<float>& distances) {
  BoostDijkstra dijkstra(workload);
  for (int tree = 0; tree < workload.batch.trees(); ++tree) {
    const std::vector<float>& expected = dijkstra.search(tree, Want::distances);
    for (int node = 0; node < workload.batch.graph.nodes; ++node) {
      if (distances(tree, node) != expected[node]) return false;
    }
  }
  return true;
}

void time_kernel(benchmark::State& state, const Workload& workload, Want want,
                 const Contender& contender) {
  const auto kernel = contender.backend->shortest_paths<float>(workload.batch, contender.threads);
  kernel->search(workload.weights, want);
  if (!agrees_with_boost(workload, kernel->distances())) {
    state.SkipWithError("the distances differ from Boost's");
  }
  while (state.KeepRunning()) kernel->search(workload.weights, want);
  state.SetItemsProcessed(state.iterations() * workload.batch.trees());
}

}  // namespace

void add_shortest_path_benchmarks() {
  for (const int nodes : {100, 500}) {
    const auto workload = std::make_shared<Workload>(nodes);
    for (const Want want : {Want::distances, Want::predecessors}) {
      compare((want == Want::distances ? "distances_" : "predecessors_") + std::to_string(nodes) +
                  "x" + std::to_string(planes),
              "boost", [=](benchmark::State& state) { time_boost(state, *workload, want); },
              [=](benchmark::State& state, const Contender& contender) {
                time_kernel(state, *workload, want, contender);
              });
    }
  }
}

}  // namespace lambdaplan::bench
