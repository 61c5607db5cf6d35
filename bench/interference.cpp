// The interference kernel on each back end, beside the serial reference of the tests.
#include "bench/comparison.hpp"
#include "tests/kernels/reference_interference.hpp"

namespace lambdaplan::bench {

void add_interference_benchmarks() {
  // Sets of every size up to full, as a greedy search meets them.
  const auto workload = std::make_shared<test::RadioWorkload>(100, 0);
  for (int set = 0; set < 1024; ++set) workload->add_passing_set(1 + set % 16);
  const auto reference = [=](benchmark::State& state) {
    kernels::SetVerdicts verdicts;
    while (state.KeepRunning()) {
      test::reference_verdicts(workload->network, workload->sets, workload->candidates, verdicts);
    }
    state.SetItemsProcessed(state.iterations() * workload->sets.size());
  };
  compare("interference_100", "reference", reference,
          [=](benchmark::State& state, const Contender& contender) {
            const auto kernel =
                contender.backend->interference(workload->network, contender.threads);
            kernel->set_candidates(workload->candidates);
            kernels::SetVerdicts verdicts;
            while (state.KeepRunning()) kernel->evaluate(workload->sets, verdicts);
            state.SetItemsProcessed(state.iterations() * workload->sets.size());
          });
}

}  // namespace lambdaplan::bench
