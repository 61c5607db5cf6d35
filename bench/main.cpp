// Runs the kernel benchmarks, and ends with each one's speed relative to its group's baseline.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <vector>

#include "bench/comparison.hpp"

namespace lambdaplan::bench {
namespace {

std::vector<Contender> contenders() {
  std::vector<Contender> found{{"cpu_1_thread", kernels::cpu_backend(), 1},
                               {"cpu_2_threads", kernels::cpu_backend(), 2}};
  if (const auto device = kernels::gpu::probe().backend) found.push_back({"cuda", device, 1});
  return found;
}

class RatioReporter final : public benchmark::ConsoleReporter {
 public:
  RatioReporter() : ConsoleReporter(OO_Tabular) {}

  void ReportRuns(const std::vector<Run>& runs) override {
    ConsoleReporter::ReportRuns(runs);
    for (const Run& run : runs) {
      if (run.run_type != Run::RT_Iteration || run.real_accumulated_time == 0) continue;
      times_[{run.family_index, run.run_name.function_name}].push_back(run.GetAdjustedRealTime());
    }
  }

  void Finalize() override {
    fmt::print("\nSpeed relative to the first of each group (median wall time):\n");
    std::map<std::string, double> baselines;
    for (auto& [key, times] : times_) {
      std::ranges::sort(times);
      const double median = times[times.size() / 2];
      const std::string& name = key.second;
      const double baseline =
          baselines.try_emplace(name.substr(0, name.find('/')), median).first->second;
      fmt::print("{:<44}{:>8.2f}\n", name, baseline / median);
    }
  }

 private:
  std::map<std::pair<std::int64_t, std::string>, std::vector<double>> times_;
};

}  // namespace

void compare(const std::string& group, const std::string& baseline_name,
             const std::function<void(benchmark::State&)>& baseline,
             const std::function<void(benchmark::State&, const Contender&)>& kernel) {
  const auto add = [&](const std::string& name, const auto&... arguments) {
    benchmark::RegisterBenchmark((group + "/" + name).c_str(), arguments...)
        ->UseRealTime()
        ->Unit(benchmark::kMillisecond);
  };
  add(baseline_name, baseline);
  for (const Contender& contender : contenders()) add(contender.name, kernel, contender);
}

}  // namespace lambdaplan::bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  lambdaplan::bench::add_shortest_path_benchmarks();
  lambdaplan::bench::add_interference_benchmarks();
  lambdaplan::bench::add_convex_sweep_benchmarks();
  lambdaplan::bench::add_sparse_product_benchmarks();
  lambdaplan::bench::add_lightpath_engine_benchmarks();
  lambdaplan::bench::RatioReporter reporter;
  benchmark::RunSpecifiedBenchmarks(&reporter);
  benchmark::Shutdown();
}
