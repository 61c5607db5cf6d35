// The dense path kernel on each back end, beside a plain Dijkstra for each query.
#include <algorithm>
#include <cmath>
#include <random>
#include <utility>

#include "bench/comparison.hpp"

namespace lambdaplan::bench {
namespace {

constexpr int nodes = 200;
constexpr int query_count = 10'000;

/// Priced as in grooming: a lightpath costs its ports and its length, each query finds its direct
/// arc and ten others dearer, and only paths that beat the direct arc are of interest.
struct Workload {
  Workload() : graph{nodes, {}, {}} {
    std::mt19937 random(1);
    std::uniform_real_distribution<double> unit(0, 1);
    std::vector<std::pair<double, double>> points(nodes);
    for (auto& point : points) point = {unit(random), unit(random)};
    for (const auto& [x0, y0] : points) {
      for (const auto& [x1, y1] : points) {
        graph.weight.push_back(0.2 + 0.3 * std::hypot(x1 - x0, y1 - y0));
      }
    }
    graph.onward = graph.weight;
    for (int index = 0; index < query_count; ++index) {
      const int source = index % nodes;
      const int target = (source + 1 + index / nodes) % nodes;
      const auto first = static_cast<int>(surcharges.size());
      for (int head = target % 20; head < nodes; head += 20) {
        surcharges.push_back({source * nodes + head, head == target ? 0.35 : 0.1 * unit(random)});
      }
      queries.push_back({source, target, 0.1, graph.weight[source * nodes + target] + 0.45, first,
                         static_cast<int>(surcharges.size())});
    }
  }

  kernels::DenseGraph graph;
  std::vector<kernels::PathQuery> queries;
  std::vector<kernels::Surcharge> surcharges;
};

/// Stops at the target or at the cutoff. Here only arcs from the source are repriced.
double dijkstra(const Workload& workload, const kernels::PathQuery& query,
                std::vector<double>& open) {
  const auto weight = [&](int tail, int head) {
    return workload.graph.weight[tail * nodes + head];
  };
  for (int node = 0; node < nodes; ++node) open[node] = weight(query.source, node);
  for (int entry = query.first_surcharge; entry < query.end_surcharge; ++entry) {
    open[workload.surcharges[entry].arc % nodes] += workload.surcharges[entry].amount;
  }
  for (double& label : open) label += query.hop_cost;
  constexpr double closed = HUGE_VAL;
  open[query.source] = closed;
  for (;;) {
    const auto nearest = static_cast<int>(std::ranges::min_element(open) - open.begin());
    const double label = std::exchange(open[nearest], closed);
    if (nearest == query.target || label >= query.cutoff) return std::min(label, query.cutoff);
    for (int node = 0; node < nodes; ++node) {
      if (open[node] != closed) {
        open[node] = std::min(open[node], weight(nearest, node) + query.hop_cost + label);
      }
    }
  }
}

}  // namespace

void add_dense_path_benchmarks() {
  const auto workload = std::make_shared<Workload>();
  const auto plain = [=](benchmark::State& state) {
    std::vector<double> open(nodes);
    while (state.KeepRunning()) {
      for (const kernels::PathQuery& query : workload->queries) {
        benchmark::DoNotOptimize(dijkstra(*workload, query, open));
      }
    }
    state.SetItemsProcessed(state.iterations() * query_count);
  };
  compare("dense_paths_200", "dijkstra", plain,
          [=](benchmark::State& state, const Contender& contender) {
            const auto kernel = contender.backend->dense_paths(contender.threads);
            std::vector<kernels::PathAnswer> answers;
            while (state.KeepRunning()) {
              kernel->search(workload->graph, workload->queries, workload->surcharges, answers);
            }
            std::vector<double> open(nodes);
            for (int index = 0; index < query_count; ++index) {
              if (answers[index].cost != dijkstra(*workload, workload->queries[index], open)) {
                return state.SkipWithError("the costs differ from Dijkstra's");
              }
            }
            state.SetItemsProcessed(state.iterations() * query_count);
          });
}

}  // namespace lambdaplan::bench
