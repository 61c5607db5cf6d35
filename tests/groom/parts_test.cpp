// The parts of `auto` one by one, since on a tiny instance its exact stage would hide their faults.
#include "groom/search.hpp"
#include "lambdaplan/verify.hpp"
#include "linked/pricer.hpp"
#include "tests/groom/brute_force.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/mps.hpp"
#include "tests/support/properties.hpp"

namespace lambdaplan::test {
namespace {

TEST(GroomParts, TheExportedModelHasTheBruteForceOptimum) {
  EXPECT_TRUE(holds_for_seeds(200, [](std::uint32_t seed) {
    Notes notes;
    const Instance instance = tiny_groom_instance(seed);
    RC_ASSERT(std::abs(optimum_of_mps(to_mps(groom::Problem(instance, notes))) -
                       brute_force_profit(instance)) < 1e-5);
  }));
}

TEST(GroomParts, TheLinkedBoundHoldsInEveryRoundAndMeetsItsMaster) {
  EXPECT_TRUE(holds_for_seeds(300, [](std::uint32_t seed) {
    Notes notes;
    const groom::Problem problem(tiny_groom_instance(seed), notes);
    const groom::Data& data = problem.data();
    RC_PRE(!data.flows.empty());
    const double optimum = brute_force_profit(problem.instance());
    optim::Monitor monitor(for_iterations(1), optim::Sense::maximise);
    const Planes planes(data.fibres, 1 + static_cast<int>(seed % 2));
    linked::Master master(data, planes, groom::Multipliers(data, planes.count));
    linked::Pricer pricer(master, monitor);
    for (int round = 0; round < 60; ++round) {
      const double bound = pricer.price();
      RC_ASSERT(bound >= optimum - 1e-9);
      monitor.offer_bound(bound);
      master.improve(40, monitor);
    }
    RC_ASSERT(std::abs(*monitor.bound() - master.profit) < 0.01 * data.ideal_profit());
  }));
}

TEST(GroomParts, ClashingThreadsKeepThePlanValidAndMostlyReachTheOptimum) {
  int missed = 0;
  EXPECT_TRUE(holds_for_seeds(100, [&](std::uint32_t seed) {
    Notes notes;
    const groom::Problem problem(tiny_groom_instance(seed), notes);
    const groom::Data& data = problem.data();
    RC_PRE(!data.flows.empty());
    Context context = for_iterations(40);
    context.threads = 3;
    optim::Monitor monitor(context, optim::Sense::maximise);
    const Planes planes(data.fibres, 1);
    const groom::Guide guide(data, planes, groom::Multipliers(data, 1));
    const groom::Prospects prospects(Matrix<double>(data.nodes(), data.nodes()));
    groom::Incumbent best(monitor);
    groom::Search(data, guide, prospects, groom::Design(data), Random(seed), monitor)
        .anneal(100, best);
    best.plan.outcome = monitor.outcome("search");
    RC_ASSERT(verify(save(problem, best.plan)).empty());
    missed += best.profit() < brute_force_profit(problem.instance()) - 1e-9 ? 1 : 0;
  }));
  EXPECT_LE(missed, 25);
}

}  // namespace
}  // namespace lambdaplan::test
