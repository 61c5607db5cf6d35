// Lanes run along a row of the weight matrix, and threads across queries.
#include <algorithm>
#include <limits>
#include <span>

#include "kernels/cpu/aligned_vector.hpp"
#include "kernels/cpu/dense_rows.hpp"
#include "kernels/cpu/kernels.hpp"
#include "kernels/dense_answer.hpp"
#include "kernels/parallel.hpp"

namespace lambdaplan::kernels::cpu {
namespace {

constexpr double infinity = std::numeric_limits<double>::infinity();

class alignas(64) QuerySolver {
 public:
  void solve(const DenseGraph& graph, const PathQuery& query, std::span<const Surcharge> surcharges,
             const double* mix, PathAnswer& answer) {
    const std::size_t nodes = graph.nodes;
    mix_ = mix;
    const double* const onward = mixed_row(graph, graph.onward, query.target, onward_);
    labels_.assign(nodes, infinity);
    arrival_.assign(nodes, infinity);
    spread_.assign(nodes, infinity);
    previous_.resize(nodes);
    row_.resize(nodes);
    frontier_.resize(nodes);
    labels_[query.source] = spread_[query.source] = 0;
    spread_[query.target] = -infinity;
    frontier_[0] = query.source;
    for (int size = 1; size > 0;) {
      for (const int tail : std::span(frontier_).first(size)) {
        const double* const weights = repriced_row(graph, tail, surcharges);
        arrival_[tail] = weights[query.target] + query.hop_cost + spread_[tail];
        relax_row(weights, graph.nodes, spread_[tail], query.hop_cost, tail, labels_.data(),
                  previous_.data());
      }
      size = 0;
      for (int node = 0; node < graph.nodes; ++node) {
        frontier_[size] = node;
        size += static_cast<int>(labels_[node] < spread_[node]) &
                static_cast<int>(labels_[node] + onward[node] < query.cutoff);
      }
      for (const int node : std::span(frontier_).first(size)) spread_[node] = labels_[node];
    }
    collect_paths(query, graph.nodes, arrival_.data(), previous_.data(), answer);
  }

 private:
  /// Adds in the order of `mixed`, a row at a time.
  const double* mixed_row(const DenseGraph& graph, const std::vector<double>& tables, int row,
                          AlignedVector<double>& sums) const {
    const std::size_t nodes = graph.nodes;
    if (graph.layers == 1) return &tables[row * nodes];
    sums.assign(nodes, 0);
    for (int layer = 0; layer < graph.layers; ++layer) {
      const double share = mix_[layer];
      const double* const entries = &tables[(layer * nodes + row) * nodes];
      for (std::size_t node = 0; node < nodes && share > 0; ++node) {
        sums[node] += share * entries[node];
      }
    }
    return sums.data();
  }

  const double* repriced_row(const DenseGraph& graph, int tail,
                             std::span<const Surcharge> surcharges) {
    const int first_arc = tail * graph.nodes;
    const auto in_row = [&](auto entry) {
      return entry != surcharges.end() && entry->arc < first_arc + graph.nodes;
    };
    auto entry = std::ranges::lower_bound(surcharges, first_arc, {}, &Surcharge::arc);
    const double* const weights = mixed_row(graph, graph.weight, tail, row_);
    if (!in_row(entry)) return weights;
    if (weights != row_.data()) std::copy_n(weights, graph.nodes, row_.begin());
    for (; in_row(entry); ++entry) row_[entry->arc - first_arc] += entry->amount;
    return row_.data();
  }

  const double* mix_ = nullptr;
  AlignedVector<double> onward_;
  AlignedVector<double> labels_;
  AlignedVector<double> previous_;
  AlignedVector<double> row_;
  /// The label that a node last spread.
  std::vector<double> spread_;
  std::vector<double> arrival_;
  std::vector<int> frontier_;
};

class CpuDensePaths final : public DensePaths {
 public:
  explicit CpuDensePaths(int threads) : solvers_(threads) {}

  void search(const DenseGraph& graph, const std::vector<PathQuery>& queries,
              const std::vector<Surcharge>& surcharges, std::vector<PathAnswer>& answers) override {
    answers.resize(queries.size());
    parallel_ranges(
        static_cast<int>(solvers_.size()), static_cast<int>(queries.size()), 64,
        [&](int first, int end, int worker) {
          if (gives_up()) return;
          for (int index = first; index < end; ++index) {
            const PathQuery& query = queries[index];
            solvers_[worker].solve(
                graph, query,
                std::span(surcharges)
                    .subspan(query.first_surcharge, query.end_surcharge - query.first_surcharge),
                graph.layers == 1 ? nullptr : &graph.mix[index * graph.layers], answers[index]);
          }
        });
  }

 private:
  std::vector<QuerySolver> solvers_;
};

}  // namespace

std::unique_ptr<DensePaths> make_dense_paths(int threads) {
  return std::make_unique<CpuDensePaths>(threads);
}

}  // namespace lambdaplan::kernels::cpu
