// The choice of "auto", and faults injected into the host build of the CUDA code.
#include "optim/backends.hpp"

#include "kernels/processors.hpp"
#include "lambdaplan/generate.hpp"
#include "lambdaplan/models.hpp"
#include "tests/emulation/counters.hpp"
#include "tests/support/backends.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

/// The emulated device, which its trial finds so many times as fast as the CPU.
Backend automatic_with(
    double speedup, const std::function<void()>& after_trial = [] {}) {
  const auto trial = [=](const kernels::Backend& backend, double /*work*/, int /*threads*/) {
    if (backend.name() == "cpu") return speedup;
    after_trial();
    return 1.0;
  };
  return optim::automatic_backend(kernels::emulated_gpu::probe, trial, 1);
}

Run chosen(const Backend& automatic, double work) {
  Run run;
  optim::describe_backend(*optim::for_work({.backend = automatic}, work).backend, run);
  return run;
}

TEST(AutomaticBackend, DoesNotEvenStartADeviceForSmallWork) {
  int probes = 0;
  const Backend automatic = optim::automatic_backend([&] {
    ++probes;
    return kernels::DeviceProbe{nullptr, "none is installed"};
  });
  EXPECT_THAT(chosen(automatic, 5000).backend_reason, HasSubstr("too small"));
  EXPECT_EQ(probes, 0);
  EXPECT_EQ(chosen(automatic, 1e6).backend_reason, "none is installed");
}

TEST(AutomaticBackend, TakesTheWinnerOfTheTrial) {
  EXPECT_EQ(chosen(automatic_with(3), 1e6).backend, "emulated");
  EXPECT_THAT(chosen(automatic_with(3), 1e6).backend_reason, HasSubstr("3 times the CPU's speed"));
  EXPECT_EQ(chosen(automatic_with(0.5), 1e6).backend, "cpu");
  const DeviceCounts before = device_counts;
  EXPECT_GT(optim::time_first_order_steps(*kernels::emulated_gpu::probe().backend, 100, 1), 0);
  EXPECT_GT((device_counts - before).launches, 120);
}

TEST(AutomaticBackend, RefusesADeviceThatFailsItsCheck) {
  for (const auto& [kind, words] : {std::pair(Fault::wrong_results, "are wrong"),
                                    {Fault::crash, "illegal memory access"},
                                    {Fault::no_memory, "out of memory"}}) {
    const DeviceFault fault(kind, 3);
    const auto run = chosen(automatic_with(3), 1e6);
    EXPECT_EQ(run.backend, "cpu");
    EXPECT_THAT(run.device_failure, HasSubstr(words));
  }
}

class FailingDevice : public testing::TestWithParam<std::string> {
 protected:
  /// Large enough to reach the model's kernels.
  static Request request() {
    Notes notes;
    const std::string& model = GetParam();
    if (model == "rwa") return {generate("topology", {{"nodes", 9}}, notes), {{"scale", 1e-6}}};
    if (model == "provision")
      return {generate("provision",
                       {{"nodes", 7}, {"routers", 13}, {"networks", 1}, {"utility", "elastic"}},
                       notes)};
    if (model == "spare") return {small_case("spare-plain")};
    if (model == "wireless") return {generate("grid", {{"nodes", 9}}, notes)};
    return {read_instance(project_file("tests/format1/" + model + ".json"), notes)};
  }

  static Result solve_on(const Backend& backend, Notes& notes) {
    Context context = for_iterations(GetParam() == "provision" ? 1 : 12, backend);
    context.stop.gap = GetParam() == "provision" ? 0.02 : 0;
    std::optional<double> best;
    context.on_progress = [&](const Progress& progress) {
      EXPECT_TRUE(progress.objective || !best) << "the best plan was lost";
      best = progress.objective;
    };
    Result result = solve(GetParam(), request(), context, notes);
    EXPECT_EQ(result.plan.objective, best);
    return result;
  }
};

TEST_P(FailingDevice, LeavesTheRestOfTheRunToTheCpu) {
  constexpr std::int64_t plenty = std::int64_t{1} << 40U;
  std::optional<DeviceFault> fault;
  Notes notes;
  const SavedPlan sound =
      solve_on(automatic_with(3, [&] { fault.emplace(Fault::none, plenty); }), notes).plan;
  const std::int64_t operations = plenty - DeviceFault::operations_left;
  EXPECT_THAT(notes.remarks, Contains(HasSubstr("chose `backend=emulated`")));
  ASSERT_GT(operations, 10);

  for (const auto& [kind, share] : {std::pair(Fault::no_memory, 0.0),
                                    {Fault::crash, 0.02},
                                    {Fault::crash, 0.3},
                                    {Fault::crash, 0.9}}) {
    fault.reset();
    notes = {};
    const auto after = static_cast<std::int64_t>(share * static_cast<double>(operations));
    const SavedPlan plan =
        solve_on(automatic_with(3, [&, failure = kind] { fault.emplace(failure, after); }), notes)
            .plan;
    EXPECT_THAT(notes.warnings, Contains(HasSubstr("the run went on on the CPU")));
    EXPECT_EQ(*plan.run.find("backend"), Value("cpu"));
    ASSERT_TRUE(plan.objective);
    // Each run's plan and bound enclose the optimum.
    EXPECT_LE(std::min(*plan.objective, *plan.bound),
              std::max(*sound.objective, *sound.bound) + 1e-6);
    EXPECT_GE(std::max(*plan.objective, *plan.bound),
              std::min(*sound.objective, *sound.bound) - 1e-6);
  }
}

TEST_P(FailingDevice, EndsARunThatAskedForItByName) {
  const Backend device = kernels::emulated_gpu::probe().backend;
  const DeviceFault fault(Fault::crash, 5);
  Notes notes;
  EXPECT_THAT([&] { solve_on(device, notes); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("illegal memory access")));
}

INSTANTIATE_TEST_SUITE_P(Models, FailingDevice,
                         testing::Values("groom", "rwa", "topology", "multiperiod", "flexgrid",
                                         "provision", "spare", "wireless"),
                         [](const auto& instance) { return instance.param; });

TEST(ProcessorQuota, IsTheTightestOfTheGroupsInEitherVersion) {
  const Scratch root;
  const auto write = [&](const std::string& name, const std::string& content) {
    std::filesystem::create_directories(std::filesystem::path(root.path(name)).parent_path());
    root.write(name, content);
  };
  write("proc/self/cgroup", "0::/job/step\n");
  write("sys/fs/cgroup/job/step/cpu.max", "max 100000\n");
  EXPECT_EQ(kernels::processor_quota(root.path("")), std::nullopt);
  write("sys/fs/cgroup/job/cpu.max", "250000 100000\n");
  write("sys/fs/cgroup/cpu.max", "400000 100000\n");
  EXPECT_EQ(kernels::processor_quota(root.path("")), 2.5);

  write("proc/self/cgroup", "5:memory:/pod\n4:cpu,cpuacct:/pod/hidden\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_period_us", "100000\n");
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(kernels::processor_quota(root.path("")), std::nullopt);
  write("sys/fs/cgroup/cpu,cpuacct/cpu.cfs_quota_us", "50000\n");
  EXPECT_EQ(kernels::processor_quota(root.path("")), 0.5);
}

}  // namespace
}  // namespace lambdaplan::test
