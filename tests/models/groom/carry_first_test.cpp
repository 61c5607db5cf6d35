#include "lambdaplan/groom.hpp"
#include "tests/models/groom/brute_force.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/solved.hpp"

namespace lambdaplan::test {
namespace {

/// At such a revenue, the most profitable plan carries the most, and of those costs the least.
constexpr double overriding_revenue = 1e6;

TEST(CarryFirst, ProvesWhatBruteForceFindsAtAnOverridingRevenue) {
  EXPECT_TRUE(holds_for_seeds(40, [](std::uint32_t seed) {
    Instance instance = tiny_groom_instance(seed);
    for (Demand& demand : instance.demands) demand.fields.set("revenue", overriding_revenue);
    const double profit = brute_force_profit(instance);
    instance.settings["groom"].set("carry_first", true);
    const Outcome outcome = solve_and_verify<groom::Problem>(
                                instance, groom::Options{.certificate = true}, for_iterations(2000))
                                .plan.outcome;
    const auto& [offered, carried, cost] = outcome.priorities.value();
    const double least_cost = overriding_revenue * carried.value - profit;
    RC_ASSERT(outcome.status == Status::optimal);
    RC_ASSERT(std::abs(cost.value - least_cost) <= 1e-4 * cost.value + 1e-6);
    RC_ASSERT(cost.bound <= least_cost + 1e-6);
  }));
}

}  // namespace
}  // namespace lambdaplan::test
