#include "optim/backends.hpp"

#include <algorithm>
#include <chrono>
#include <mutex>

#include "base/text.hpp"
#include "kernels/device_error.hpp"
#include "kernels/processors.hpp"
#include "kernels/reference/first_order_lp.hpp"
#include "kernels/self_check.hpp"

namespace lambdaplan {
namespace optim {
namespace {

using kernels::Workers;

struct Candidate {
  std::function<kernels::DeviceProbe()> probe;
  Trial trial;
  double least_work;
};

struct Choice {
  /// Null for the CPU.
  Backend device;
  std::string reason;
  std::string failure;
};

Choice choose(const Candidate& candidate, double work, int threads) {
  if (work < candidate.least_work) return {nullptr, "the work is too small for a device"};
  const auto [device, absence] = candidate.probe();
  if (!device) return {nullptr, absence};
  if (std::string fault = kernels::self_check(*device); !fault.empty()) {
    return {nullptr, "the device failed its check", std::move(fault)};
  }
  try {
    const double speedup = candidate.trial(*kernels::cpu_backend(), work, threads) /
                           candidate.trial(*device, work, threads);
    return {speedup > 1 ? device : nullptr,
            fmt::format("in a short trial, {} had {:.2g} times the CPU's speed",
                        device->description(), speedup)};
  } catch (const kernels::DeviceError& error) {
    return {nullptr, "the device failed its trial", error.what()};
  }
}

class Automatic final : public kernels::Backend {
 public:
  Automatic(Candidate given, Choice choice)
      : candidate(std::move(given)), choice_(std::move(choice)) {}

  [[nodiscard]] Choice choice() const {
    const std::scoped_lock lock(mutex_);
    return choice_;
  }

  void abandon_device(const std::string& failure) const {
    const std::scoped_lock lock(mutex_);
    if (choice_.device) choice_ = {nullptr, "the device failed during the run", failure};
  }

  [[nodiscard]] std::string name() const override { return current()->name(); }
  [[nodiscard]] std::string description() const override { return current()->description(); }

  [[nodiscard]] std::unique_ptr<kernels::ConvexSweep> convex_sweep(
      const kernels::SlopeTables& tables, const Workers& workers) const override {
    return current()->convex_sweep(tables, workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::Interference> interference(
      const kernels::RadioNetwork& network, int threads) const override {
    return current()->interference(network, threads);
  }
  [[nodiscard]] std::unique_ptr<kernels::SparseProduct> sparse_product(
      const kernels::SparseMatrix& matrix, const Workers& workers) const override {
    return current()->sparse_product(matrix, workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::FirstOrderLp> first_order_lp(
      const Workers& workers) const override {
    return current()->first_order_lp(workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::Relaxation> relaxation(
      const kernels::TwoLayers& network, const Workers& workers) const override {
    return current()->relaxation(network, workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::Assignment> assignment(
      const Workers& workers) const override {
    return current()->assignment(workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::Packing> packing(const Workers& workers) const override {
    return current()->packing(workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::Annealing> annealing(
      const Workers& workers) const override {
    return current()->annealing(workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::Knapsacks> knapsacks(
      const Workers& workers) const override {
    return current()->knapsacks(workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::PatternAscent> pattern_ascent(
      const Workers& workers) const override {
    return current()->pattern_ascent(workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::HeaviestSets> heaviest_sets(
      const Workers& workers) const override {
    return current()->heaviest_sets(workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::RouteSearch> route_search(
      const kernels::TranslucentNetwork& network, const Workers& workers) const override {
    return current()->route_search(network, workers);
  }
  [[nodiscard]] std::unique_ptr<kernels::Negotiation> negotiation(
      const Workers& workers) const override {
    return current()->negotiation(workers);
  }

  const Candidate candidate;

 private:
  [[nodiscard]] std::unique_ptr<kernels::ShortestPaths<float>> float_paths(
      const kernels::PathBatch& batch, int threads) const override {
    return current()->shortest_paths<float>(batch, threads);
  }
  [[nodiscard]] std::unique_ptr<kernels::ShortestPaths<double>> double_paths(
      const kernels::PathBatch& batch, int threads) const override {
    return current()->shortest_paths<double>(batch, threads);
  }

  [[nodiscard]] lambdaplan::Backend current() const {
    const std::scoped_lock lock(mutex_);
    return choice_.device ? choice_.device : cpu_;
  }

  lambdaplan::Backend cpu_ = kernels::cpu_backend();
  mutable std::mutex mutex_;
  mutable Choice choice_;
};

}  // namespace

double time_first_order_steps(const kernels::Backend& backend, double work, int threads) {
  constexpr double entries_of_a_group = 10;
  constexpr double largest_trial = 500'000;
  const int groups = 1 + static_cast<int>(std::min(work, largest_trial) / entries_of_a_group);
  std::mt19937 random(1);
  kernels::LinearProgram program = reference::random_path_program(groups, groups, random);
  const auto kernel = backend.first_order_lp({threads, {}});
  kernel->load(program);
  const auto timed = [&](int steps) {
    const auto start = std::chrono::steady_clock::now();
    kernel->iterate(steps);
    kernel->read(program);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  };
  timed(1);  // A device loads a kernel's code at its first launch.
  return timed(60);
}

Backend automatic_backend(std::function<kernels::DeviceProbe()> probe, Trial trial,
                          double least_work) {
  return std::make_shared<Automatic>(Candidate{std::move(probe), std::move(trial), least_work},
                                     Choice());
}

Context for_work(Context context, double work) {
  if (!context.stop.start) context.stop.start = std::chrono::steady_clock::now();
  if (context.threads <= 0) context.threads = kernels::available_threads();
  if (!context.backend) context.backend = automatic_backend();
  const auto* const automatic = dynamic_cast<const Automatic*>(context.backend.get());
  if (automatic != nullptr && automatic->choice().reason.empty()) {
    context.backend = std::make_shared<Automatic>(
        automatic->candidate, choose(automatic->candidate, work, context.threads));
  }
  return context;
}

bool abandon_device(const kernels::Backend& backend, const std::string& failure) {
  const auto* const automatic = dynamic_cast<const Automatic*>(&backend);
  if (automatic != nullptr) automatic->abandon_device(failure);
  return automatic != nullptr;
}

void describe_backend(const kernels::Backend& backend, Run& run) {
  run.backend = backend.name();
  if (const auto* const automatic = dynamic_cast<const Automatic*>(&backend)) {
    Choice choice = automatic->choice();
    run.backend_reason = std::move(choice.reason);
    run.device_failure = std::move(choice.failure);
  }
}

}  // namespace optim

Backend open_backend(std::string_view name) {
  if (name == "cpu") return kernels::cpu_backend();
  if (name == "auto") return optim::automatic_backend();
  if (name != "cuda") refuse("unknown back end {}", quote(name));
  const auto [device, absence] = kernels::gpu::probe();
  const std::string fault = device ? kernels::self_check(*device) : absence;
  if (!fault.empty()) refuse("the cuda back end is not available: {}", fault);
  return device;
}

}  // namespace lambdaplan
