#include "groom/first_plans.hpp"
#include "groom/premiums.hpp"
#include "linked/pricer.hpp"
#include "network/generators/backbones.hpp"
#include "tests/groom/brute_force.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/solved.hpp"

namespace lambdaplan::test {
namespace {

// Every pair of 30 nodes sends 1 and a lightpath costs 5, so no pair can pay for one.
constexpr double revenue = 30 * 29;
constexpr double profit_of_a_star = revenue - 2 * 29 * 5;

Instance thin_instance(int wavelengths) {
  Instance instance = random_backbone(30, 1);
  instance.origin.clear();
  instance.settings["groom"] = {
      {"capacity", 100}, {"wavelengths", wavelengths}, {"transmitter_cost", 5}};
  for (int pair = 0; pair < 30 * 30; ++pair) {
    if (pair / 30 != pair % 30) {
      instance.demands.push_back({std::to_string(pair), pair / 30, pair % 30, {{"value", 1}}});
    }
  }
  return instance;
}

Outcome outcome_of(const Instance& instance, int iterations) {
  return solve_and_verify<groom::Problem>(instance, groom::Options{}, for_iterations(iterations))
      .plan.outcome;
}

/// The parts of `auto` at prices of 0.
struct Parts {
  Parts(const Instance& instance, const Context& context)
      : problem(instance, notes), monitor(context, optim::Sense::maximise) {}

  double premium_bound() {
    linked::Master master(data, planes, prices);
    charge_premiums(master, guide);
    return linked::Pricer(master, monitor).price();
  }

  Notes notes;
  groom::Problem problem;
  optim::Monitor monitor;
  const groom::Data& data = problem.data();
  Planes planes{data.fibres, 1};
  groom::Multipliers prices{data, 1};
  groom::Guide guide{data, planes, prices};
};

TEST(ThinTraffic, StartsFromAStar) {
  EXPECT_GE(outcome_of(thin_instance(32), 0).objective, profit_of_a_star - 1e-9);
}

TEST(ThinTraffic, BridgesHubsThatCannotReachAllNodes) {
  Parts parts(thin_instance(4), for_iterations(0));
  groom::Incumbent best(parts.monitor);
  EXPECT_TRUE(offer_stars(parts.data, parts.guide, best, parts.monitor));
  EXPECT_GT(best.profit(), 0.85 * profit_of_a_star);
}

TEST(ThinTraffic, GetsAMeshOfHubsWhereGreedLightsNothing) {
  Parts parts(thin_instance(32), for_iterations(0));
  groom::Incumbent best(parts.monitor);
  offer_greedy(parts.data, parts.guide, groom::Design(parts.data), best, parts.monitor);
  EXPECT_GT(best.profit(), 0.9 * profit_of_a_star);
}

// With y lightpaths, y units ride one and the others two: 100 y >= y + 2 (870 - y).
TEST(ThinTraffic, HasNearlyTheBoundOfCountingHopsAfterOneRound) {
  const double least_cost = 5 * 2 * revenue / 101;
  const double bound = outcome_of(thin_instance(32), 1).bound;
  EXPECT_GE(bound, revenue - least_cost - 1e-6);
  EXPECT_LE(bound, revenue - 0.99 * least_cost);
}

TEST(ThinTraffic, PremiumsBoundTheBruteForceOptimum) {
  EXPECT_TRUE(holds_for_seeds(300, [](std::uint32_t seed) {
    const Instance instance = tiny_groom_instance(seed);
    Parts parts(instance, for_iterations(1));
    RC_PRE(!parts.data.flows.empty());
    RC_ASSERT(parts.premium_bound() >= brute_force_profit(instance) - 1e-9);
  }));
}

TEST(ThinTraffic, AnInterruptedPricingRoundProvesNothing) {
  const std::atomic<bool> interrupted{true};
  Context context = for_iterations(1);
  context.stop.interrupt = &interrupted;
  EXPECT_EQ(Parts(thin_instance(32), context).premium_bound(),
            std::numeric_limits<double>::infinity());
}

}  // namespace
}  // namespace lambdaplan::test
