#include <algorithm>
#include <random>
#include <utility>

#include "tests/kernels/reference_paths.hpp"
#include "tests/support/backends.hpp"

namespace lambdaplan::test {
namespace {

using kernels::PathAnswer;
using kernels::PathQuery;

constexpr double infinity = std::numeric_limits<double>::infinity();

/// Weights are small multiples of 1/4, so sums are exact and ties are many. No path may pass
/// through a node whose number ends in 3.
struct Workload {
  Workload(int nodes, int count, unsigned seed) : graph{nodes, {}, {}} {
    std::mt19937 random(seed);
    const auto below = [&](int limit) { return static_cast<int>(random() % limit); };
    for (int arc = 0; arc < nodes * nodes; ++arc) {
      graph.weight.push_back(below(3) == 0 ? infinity : below(40) / 4.0);
    }
    graph.onward.resize(graph.weight.size());
    for (int node = 0; node < nodes; ++node) {
      const std::vector<double> distance = distances({node, 0, 0, 0, 0, 0});
      for (int target = 0; target < nodes; ++target) {
        graph.onward[target * nodes + node] = node % 10 == 3 ? infinity : distance[target];
      }
    }
    for (int index = 0; index < count; ++index) {
      const auto first = static_cast<int>(surcharges.size());
      for (int arc = below(7); arc < nodes * nodes; arc += 1 + below(7)) {
        surcharges.push_back({arc, below(12) / 4.0});
      }
      const int source = below(nodes);
      queries.push_back({source, (source + 1 + below(nodes - 1)) % nodes, below(2) / 4.0,
                         1.0 + below(8), first, static_cast<int>(surcharges.size())});
    }
  }

  [[nodiscard]] std::vector<double> weights(const PathQuery& query) const {
    std::vector<double> own = graph.weight;
    for (int entry = query.first_surcharge; entry < query.end_surcharge; ++entry) {
      own[surcharges[entry].arc] += surcharges[entry].amount;
    }
    for (int arc = 0; arc < std::ssize(own); ++arc) {
      const int tail = arc / graph.nodes;
      own[arc] = tail % 10 == 3 && tail != query.source ? infinity : own[arc] + query.hop_cost;
    }
    return own;
  }

  [[nodiscard]] std::vector<double> distances(const PathQuery& query) const {
    kernels::Digraph complete{graph.nodes, {}, {}};
    for (int arc = 0; arc < graph.nodes * graph.nodes; ++arc) {
      complete.add_arc(arc / graph.nodes, arc % graph.nodes);
    }
    return reference_distances(complete, weights(query).data(), query.source);
  }

  [[nodiscard]] std::vector<PathAnswer> answers(const kernels::Backend& backend) const {
    std::vector<PathAnswer> found;
    backend.dense_paths(2)->search(graph, queries, surcharges, found);
    return found;
  }

  kernels::DenseGraph graph;
  std::vector<PathQuery> queries;
  std::vector<kernels::Surcharge> surcharges;
};

std::vector<int> stops_of(const PathAnswer::Path& path) {
  return {path.stop, path.stop + path.stops};
}

TEST(DensePathsOnTheCpu, GiveUpBetweenBatchesOnceLate) {
  const Workload workload(13, 1000, 1);
  const auto kernel = kernels::cpu_backend()->dense_paths(1);
  std::vector<PathAnswer> answers;
  int batches_in_time = 1000;
  kernel->give_up_when([&] { return batches_in_time-- <= 0; });
  kernel->search(workload.graph, workload.queries, workload.surcharges, answers);
  EXPECT_FALSE(kernel->gave_up());

  answers.clear();
  batches_in_time = 1;
  kernel->search(workload.graph, workload.queries, workload.surcharges, answers);
  EXPECT_TRUE(kernel->gave_up());
  EXPECT_GT(answers.front().cost, 0);
  EXPECT_EQ(answers.back().cost, 0);
}

class DensePathKernel : public OnEachBackend {};

TEST_P(DensePathKernel, MatchesTheReferenceAtOddSizes) {
  for (const int nodes : {2, 13, 37}) {
    const Workload workload(nodes, 71, nodes);
    const std::vector<PathAnswer> answers = workload.answers(*backend);
    for (std::size_t index = 0; index < answers.size(); ++index) {
      const PathQuery& query = workload.queries[index];
      const double least = workload.distances(query)[query.target];
      ASSERT_EQ(answers[index].cost, std::min(least, query.cutoff));
      ASSERT_EQ(answers[index].paths > 0, least < query.cutoff);
      std::vector<double> costs(answers[index].paths);
      for (int rank = 0; rank < answers[index].paths; ++rank) {
        int head = query.target;
        for (const int tail : stops_of(answers[index].path[rank])) {
          costs[rank] += workload.weights(query)[tail * nodes + std::exchange(head, tail)];
        }
        EXPECT_EQ(head, query.source);
        EXPECT_LT(costs[rank], query.cutoff);
        EXPECT_EQ(costs.front(), least);
      }
      EXPECT_TRUE(std::ranges::is_sorted(costs));
    }
  }
}

TEST_P(DensePathKernel, BreaksTiesAsTheCpuDoes) {
  const Workload workload(35, 67, 1);
  const std::vector<PathAnswer> expected = workload.answers(*kernels::cpu_backend());
  const std::vector<PathAnswer> answers = workload.answers(*backend);
  for (std::size_t index = 0; index < answers.size(); ++index) {
    ASSERT_EQ(answers[index].paths, expected[index].paths);
    for (int rank = 0; rank < answers[index].paths; ++rank) {
      EXPECT_EQ(stops_of(answers[index].path[rank]), stops_of(expected[index].path[rank]));
    }
  }
}

TEST_P(DensePathKernel, GivesEachQueryItsOwnMixOfLayers) {
  constexpr int nodes = 13;
  const Workload first(nodes, 40, 1);
  std::vector<double> second = first.graph.weight;
  for (std::size_t arc = 0; arc < second.size(); ++arc) {
    second[arc] += static_cast<double>(arc % 5) / 2;
  }
  Workload layered = first;
  layered.graph.layers = 2;
  layered.graph.weight.insert(layered.graph.weight.end(), second.begin(), second.end());
  layered.graph.onward.insert(layered.graph.onward.end(), first.graph.onward.begin(),
                              first.graph.onward.end());
  for (int query = 0; query < 40; ++query) {
    layered.graph.mix.insert(layered.graph.mix.end(), {query % 3 / 2.0, query % 3 == 2 ? 0 : 0.5});
  }
  const std::vector<PathAnswer> answers = layered.answers(*backend);
  for (std::size_t index = 0; index < answers.size(); ++index) {
    Workload flat = first;
    for (std::size_t arc = 0; arc < second.size(); ++arc) {
      if (second[arc] == infinity) continue;
      flat.graph.weight[arc] = layered.graph.mix[2 * index] * first.graph.weight[arc] +
                               layered.graph.mix[2 * index + 1] * second[arc];
    }
    const PathQuery& query = first.queries[index];
    EXPECT_EQ(answers[index].cost, std::min(flat.distances(query)[query.target], query.cutoff));
  }
}

TEST_P(DensePathKernel, CostsAPathThatIsTooLongToList) {
  constexpr int nodes = PathAnswer::most_stops + 2;
  kernels::DenseGraph line{nodes, std::vector<double>(nodes * nodes, infinity),
                           std::vector<double>(nodes * nodes)};
  for (int node = 0; node + 1 < nodes; ++node) line.weight[node * nodes + node + 1] = 1;
  std::vector<PathAnswer> answers;
  backend->dense_paths(1)->search(line, {{0, nodes - 1, 0, 99, 0, 0}, {1, nodes - 1, 0, 99, 0, 0}},
                                  {}, answers);
  EXPECT_EQ(answers[0].cost, nodes - 1);
  EXPECT_EQ(answers[0].path[0].stops, 0);
  EXPECT_EQ(answers[1].path[0].stops, PathAnswer::most_stops);
}

INSTANTIATE_ON_EACH_BACKEND(DensePathKernel);

}  // namespace
}  // namespace lambdaplan::test
