#include "kernels/reference/annealing.hpp"
#include "tests/support/backends.hpp"

namespace lambdaplan::test {
namespace {

constexpr int annealing_stages = 12;
constexpr int annealing_sweeps = 8;

kernels::Annealing::Heat heat_of(int stage) {
  const float left = 1 - static_cast<float>(stage) / (annealing_stages - 1);
  return {0.03F * left, 2 * left * left};
}

kernels::FlowPlan annealed(const kernels::Backend& backend, int threads,
                           const reference::AnnealingCase& given) {
  const auto kernel = backend.annealing({threads, {}});
  kernel->load(given.network, given.start);
  for (int stage = 0; stage < annealing_stages; ++stage)
    kernel->sweep(annealing_sweeps, heat_of(stage), 100 * stage);
  return kernel->plan();
}

class AnnealingKernel : public OnEachBackend {};

TEST_P(AnnealingKernel, KeepsEveryLimitAndCostsWhatSerialMovesDo) {
  std::mt19937 random(1);
  for (const auto& [nodes, flows, periods] : {std::tuple(2, 1, 1), {7, 150, 1}, {13, 500, 3}}) {
    const reference::AnnealingCase given(nodes, flows, periods, random);
    const kernels::FlowPlan plan = annealed(*backend, 2, given);
    EXPECT_EQ(plan.ridden, annealed(*kernels::cpu_backend(), 1, given).ridden);
    reference::ReferenceAnnealing serial(given.network, given.start);
    for (int sweep = 0; sweep < annealing_stages * annealing_sweeps; ++sweep)
      serial.sweep(heat_of(sweep / annealing_sweeps));
    ASSERT_LT(serial.cost(given.start), INFINITY);
    EXPECT_LE(reference::ReferenceAnnealing(given.network, plan).cost(given.start),
              1.03 * serial.cost(given.start));
  }
}

INSTANTIATE_ON_EACH_BACKEND(AnnealingKernel);

}  // namespace
}  // namespace lambdaplan::test
