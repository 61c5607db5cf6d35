#include <random>

#include "lambdaplan/groom.hpp"
#include "schema/record.hpp"
#include "tests/models/groom/brute_force.hpp"
#include "tests/support/breaks.hpp"
#include "tests/support/command.hpp"
#include "tests/support/prices.hpp"
#include "tests/support/properties.hpp"
#include "tests/support/solved.hpp"

namespace lambdaplan::test {
namespace {

// A quarter of a lightpath earns 2, and a lightpath costs 1. At 4 on its fan, the lightpath breaks
// even with free bandwidth, and the flow keeps 1.
const std::string certified_plan = R"({
 "format": 1, "model": "groom", "status": "optimal", "objective": 1, "bound": 1, "gap": 0,
 "instance": {
  "nodes": [{"id": "A"}, {"id": "B"}], "links": [{"id": "L", "source": "A", "target": "B"}],
  "demands": [{"id": "D", "source": "A", "target": "B", "value": 2}],
  "groom": {"capacity": 8, "wavelengths": 2, "channel_cost": 1}},
 "lightpaths": [{"source": "A", "target": "B", "links": ["L"], "wavelength": 0}],
 "routes": [{"demand": "D", "count": 1, "lightpaths": [0]}],
 "certificate": {"bound": 1.0,
  "nodes": [{"id": "A", "transmitter": 0, "receiver": 0, "sent": 0, "received": 0},
            {"id": "B", "transmitter": 0, "receiver": 0, "sent": 0, "received": 0}],
  "plane_of_wavelength": [0, 0], "planes": [{"links": [{"id": "L", "forward": 0, "backward": 0}]}],
  "parallel": [],
  "fans": [{"demands": ["D"], "pairs": [{"source": "A", "target": "B", "price": 4}]}]}
})";

const std::vector<Break> certificate_breaks{
    {"Claim", R"("bound": 1.0)", R"("bound": 0.999)",
     "claims a bound of 0.999, but its multipliers prove only 1"},
    {"WeakFan", R"("price": 4)", R"("price": 0)", "prove only 1.75"},
    {"FanThatPaysForLightpaths", R"("price": 4)", R"("price": 12)", "prove only 2"},
    {"IdleChannels", R"("backward": 0)", R"("backward": 1)", "prove only 3"},
    {"NegativePrice", R"("backward": 0)", R"("backward": -1)", "must not be negative"},
    {"MissingWavelength", "[0, 0]", "[0]", "wavelength 1 is in no plane"},
    {"UnknownPlane", "[0, 0]", "[0, 1]", "not an index below 1"},
    {"OtherNodes", R"("B", "transmitter")", R"("A", "transmitter")", "must list the nodes"},
    {"UnknownDemand", R"(["D"])", R"(["X"])", R"(unknown demand "X")"}};

class BrokenCertificate : public testing::TestWithParam<Break> {};

TEST_P(BrokenCertificate, IsNamed) { expect_violation(certified_plan, GetParam()); }

INSTANTIATE_TEST_SUITE_P(Verify, BrokenCertificate, testing::ValuesIn(certificate_breaks),
                         name_of_break);

TEST(Certificate, DecidesTheExitCodeOfVerify) {
  const Scratch scratch;
  const Finished sound = run_command({"verify", scratch.write("sound.json", certified_plan)});
  EXPECT_EQ(sound.exit_code, 0);
  EXPECT_THAT(sound.out, testing::HasSubstr("The certificate proves a bound of 1."));
  const std::string boastful = replaced(certified_plan, R"("bound": 1.0)", R"("bound": 0.9)");
  EXPECT_EQ(run_command({"verify", scratch.write("boastful.json", boastful)}).exit_code, 4);
}

double certified_bound(const SavedPlan& plan) {
  return Record(plan.decisions, "").record("certificate").number("bound");
}

TEST(Certificate, OfEitherMethodIsAcceptedAndNeverBelowTheBruteForceOptimum) {
  EXPECT_TRUE(holds_for_seeds(300, [](std::uint32_t seed) {
    const Instance instance = tiny_groom_instance(seed);
    const groom::Options options{
        seed % 3 == 0 ? groom::Method::lagrangian : groom::Method::automatic, {}, true};
    const SavedPlan plan =
        solve_and_verify<groom::Problem>(instance, options, for_iterations(seed % 100)).saved;
    RC_ASSERT(certified_bound(plan) >= brute_force_profit(instance) - 1e-9);
  }));
}

TEST(Certificate, ProvesNothingFalseWhateverItsPrices) {
  EXPECT_TRUE(holds_for_seeds(200, [](std::uint32_t seed) {
    const Instance instance = tiny_groom_instance(seed);
    SavedPlan plan = solve_and_verify<groom::Problem>(instance, groom::Options{.certificate = true},
                                                      for_iterations(60))
                         .saved;
    const Fields found = *plan.decisions.get<Fields>("certificate");
    const double false_bound = brute_force_profit(instance) - 1e-3;
    std::mt19937 random(seed);
    for (int trial = 0; trial < 10; ++trial) {
      Fields certificate = with_other_prices(found, random);
      certificate.set("bound", false_bound);
      plan.decisions.set("certificate", certificate);
      EXPECT_THAT(verify(plan), testing::ElementsAre(testing::HasSubstr("prove only")));
    }
  }));
}

TEST(Certificate, ProvesTheWholeBoundOfALargerCase) {
  const Instance instance = parse_instance(content_of(project_file("data/groom-nsfnet13.json")));
  const SavedPlan plan = solve_and_verify<groom::Problem>(
                             instance, groom::Options{.certificate = true}, for_iterations(200))
                             .saved;
  EXPECT_NEAR(certified_bound(plan), *plan.bound, 1e-6 * *plan.bound);
}

}  // namespace
}  // namespace lambdaplan::test
