// The kernels of the lightpath engine on each back end, beside their serial references.
#include "bench/comparison.hpp"
#include "tests/kernels/reference_annealing.hpp"
#include "tests/kernels/reference_assignment.hpp"
#include "tests/kernels/reference_knapsacks.hpp"
#include "tests/kernels/reference_lp.hpp"
#include "tests/kernels/reference_packing.hpp"
#include "tests/kernels/reference_pricing.hpp"

namespace lambdaplan::bench {
namespace {

void add_first_order_steps(std::mt19937& random) {
  constexpr int steps = 60;
  const auto program =
      std::make_shared<kernels::LinearProgram>(test::random_path_program(20'000, 20'000, random));
  compare(
      "first_order_20000", "serial",
      [=](benchmark::State& state) {
        test::ReferenceLp reference(*program);
        while (state.KeepRunning()) reference.iterate(steps);
      },
      [=](benchmark::State& state, const Contender& contender) {
        const auto kernel = contender.backend->first_order_lp({contender.threads, {}});
        kernels::LinearProgram result = *program;
        kernel->load(result);
        while (state.KeepRunning()) {
          kernel->iterate(steps);
          kernel->read(result);
        }
      });
}

void add_pricing(std::mt19937& random) {
  const auto given = std::make_shared<test::PricingCase>(100, random);
  const auto warmed_up = [=](const kernels::Backend& backend, int threads) {
    auto kernel = given->on(backend, threads);
    for (int round = 0; round < 10; ++round) {
      kernel->price({});
      kernel->improve(40);
    }
    return kernel;
  };
  compare(
      "pricing_100", "serial",
      [=](benchmark::State& state) {
        const auto kernel = warmed_up(*kernels::cpu_backend(), 1);
        kernel->price({});
        const kernels::Proof proof = kernel->proof();
        while (state.KeepRunning()) benchmark::DoNotOptimize(test::reference_bound(*given, proof));
      },
      [=](benchmark::State& state, const Contender& contender) {
        const auto kernel = warmed_up(*contender.backend, contender.threads);
        while (state.KeepRunning()) kernel->price({});
      });
}

void add_assignment(std::mt19937& random) {
  constexpr int rounds = 256;
  const auto requests =
      std::make_shared<kernels::Requests>(test::random_requests(10, 80, 4500, 0, random));
  compare(
      "assignment_4500", "serial",
      [=](benchmark::State& state) {
        test::ReferenceAssignment reference(*requests);
        while (state.KeepRunning())
          benchmark::DoNotOptimize(reference.search(rounds * requests->batch));
      },
      [=](benchmark::State& state, const Contender& contender) {
        const auto kernel = contender.backend->assignment({contender.threads, {}});
        kernel->load(*requests, test::all_waiting(*requests));
        for (std::uint32_t seed = 0; state.KeepRunning(); ++seed) kernel->search(rounds, seed);
      });
}

void add_packing(std::mt19937& random) {
  constexpr int sweeps = 20;
  constexpr kernels::Packing::Climate climate{2, 0.003F, 0.16F};
  const auto cargo = std::make_shared<kernels::Cargo>(test::random_cargo(6000, random));
  compare(
      "packing_18000", "serial",
      [=](benchmark::State& state) {
        test::ReferencePacking reference(*cargo);
        while (state.KeepRunning()) {
          for (int sweep = 0; sweep < sweeps; ++sweep) reference.sweep(climate);
        }
      },
      [=](benchmark::State& state, const Contender& contender) {
        const auto kernel = contender.backend->packing({contender.threads, {}});
        kernel->load(*cargo);
        for (std::uint32_t seed = 0; state.KeepRunning(); seed += sweeps) {
          kernel->sweep(sweeps, climate, seed);
          benchmark::DoNotOptimize(kernel->items());
        }
      });
}

void add_annealing(std::mt19937& random) {
  constexpr int sweeps = 10;
  constexpr kernels::Annealing::Heat heat{0.02F, 0.5F};
  const auto given = std::make_shared<test::AnnealingCase>(100, 4000, 3, random);
  compare(
      "annealing_4000", "serial",
      [=](benchmark::State& state) {
        test::ReferenceAnnealing reference(given->network, given->start);
        while (state.KeepRunning()) {
          for (int sweep = 0; sweep < sweeps; ++sweep) reference.sweep(heat);
        }
      },
      [=](benchmark::State& state, const Contender& contender) {
        const auto kernel = contender.backend->annealing({contender.threads, {}});
        kernel->load(given->network, given->start);
        for (std::uint32_t seed = 0; state.KeepRunning(); seed += sweeps) {
          kernel->sweep(sweeps, heat, seed);
          benchmark::DoNotOptimize(kernel->plan());
        }
      });
}

void add_knapsacks(std::mt19937& random) {
  const auto given =
      std::make_shared<kernels::KnapsackNetwork>(test::random_knapsacks(40, 800, 3, random));
  compare(
      "knapsacks_800", "serial",
      [=](benchmark::State& state) {
        while (state.KeepRunning()) benchmark::DoNotOptimize(test::best_knapsacks(*given));
      },
      [=](benchmark::State& state, const Contender& contender) {
        const auto kernel = contender.backend->knapsacks({contender.threads, {}});
        kernel->load(*given);
        while (state.KeepRunning()) benchmark::DoNotOptimize(kernel->prices());
      });
}

}  // namespace

void add_lightpath_engine_benchmarks() {
  std::mt19937 random(1);
  add_first_order_steps(random);
  add_pricing(random);
  add_assignment(random);
  add_packing(random);
  add_annealing(random);
  add_knapsacks(random);
}

}  // namespace lambdaplan::bench
