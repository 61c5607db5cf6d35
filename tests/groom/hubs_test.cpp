#include "lambdaplan/groom.hpp"
#include "network/generators/backbones.hpp"
#include "tests/support/solved.hpp"

namespace lambdaplan::test {
namespace {

// A lightpath costs 5, so no pair can pay for one. A star around one hub costs 2 x 29 x 5 and earns
// 870.
TEST(Groom, StartsFromHubsWhereNoPairCanPayForALightpath) {
  Instance instance = random_backbone(30, 1);
  instance.origin.clear();
  instance.settings["groom"] = {{"capacity", 100}, {"wavelengths", 32}, {"transmitter_cost", 5}};
  for (int pair = 0; pair < 30 * 30; ++pair) {
    if (pair / 30 != pair % 30) {
      instance.demands.push_back({std::to_string(pair), pair / 30, pair % 30, {{"value", 1}}});
    }
  }
  EXPECT_GT(solve_and_verify<groom::Problem>(instance, groom::Options{}, for_iterations(0))
                .plan.outcome.objective,
            0.9 * (870 - 290));
}

}  // namespace
}  // namespace lambdaplan::test
