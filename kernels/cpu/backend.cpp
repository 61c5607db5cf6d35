#include "kernels/backend.hpp"

#include "kernels/cpu/kernels.hpp"
#include "kernels/cpu/tree_block.hpp"
#include "kernels/portable/kernels.hpp"
#include "kernels/processors.hpp"

namespace lambdaplan::kernels {
namespace {

class CpuBackend final : public Backend {
 public:
  [[nodiscard]] std::string name() const override { return "cpu"; }

  [[nodiscard]] std::string description() const override {
    return std::to_string(available_threads()) + " threads, " + instruction_set_;
  }

  [[nodiscard]] std::unique_ptr<ConvexSweep> convex_sweep(const SlopeTables& tables,
                                                          const Workers& workers) const override {
    return cpu::make_convex_sweep(tables, workers);
  }

  [[nodiscard]] std::unique_ptr<Interference> interference(const RadioNetwork& network,
                                                           int threads) const override {
    return cpu::make_interference(network, threads);
  }

  [[nodiscard]] std::unique_ptr<SparseProduct> sparse_product(
      const SparseMatrix& matrix, const Workers& workers) const override {
    return cpu::make_sparse_product(matrix, workers);
  }

  [[nodiscard]] std::unique_ptr<FirstOrderLp> first_order_lp(
      const Workers& workers) const override {
    return cpu::make_first_order_lp(workers);
  }

  [[nodiscard]] std::unique_ptr<Relaxation> relaxation(const TwoLayers& network,
                                                       const Workers& workers) const override {
    return cpu::make_relaxation(network, workers);
  }

  [[nodiscard]] std::unique_ptr<Assignment> assignment(const Workers& workers) const override {
    return cpu::make_assignment(workers);
  }

  [[nodiscard]] std::unique_ptr<Packing> packing(const Workers& workers) const override {
    return cpu::make_packing(workers);
  }

  [[nodiscard]] std::unique_ptr<Annealing> annealing(const Workers& workers) const override {
    return cpu::make_annealing(workers);
  }

  [[nodiscard]] std::unique_ptr<Knapsacks> knapsacks(const Workers& workers) const override {
    return cpu::make_knapsacks(workers);
  }

  [[nodiscard]] std::unique_ptr<PatternAscent> pattern_ascent(
      const Workers& workers) const override {
    return cpu::make_pattern_ascent(workers);
  }

  [[nodiscard]] std::unique_ptr<HeaviestSets> heaviest_sets(const Workers& workers) const override {
    return cpu::make_heaviest_sets(workers);
  }

  [[nodiscard]] std::unique_ptr<RouteSearch> route_search(const TranslucentNetwork& network,
                                                          const Workers& workers) const override {
    return cpu::make_route_search(network, workers);
  }

  [[nodiscard]] std::unique_ptr<Negotiation> negotiation(const Workers& workers) const override {
    return cpu::make_negotiation(workers);
  }

 private:
  [[nodiscard]] std::unique_ptr<ShortestPaths<float>> float_paths(const PathBatch& batch,
                                                                  int threads) const override {
    return cpu::make_shortest_paths<float>(batch, threads);
  }

  [[nodiscard]] std::unique_ptr<ShortestPaths<double>> double_paths(const PathBatch& batch,
                                                                    int threads) const override {
    return cpu::make_shortest_paths<double>(batch, threads);
  }

  // Asking here also runs Highway's dispatch before any worker thread does.
  std::string instruction_set_ = cpu::vector_target();
};

}  // namespace

std::shared_ptr<const Backend> cpu_backend() { return std::make_shared<CpuBackend>(); }

}  // namespace lambdaplan::kernels
