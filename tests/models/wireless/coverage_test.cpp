#include "lambdaplan/models.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;

/// Nodes n0, n1 and so on, at these places along a line.
Instance street(const std::vector<double>& places) {
  Instance instance;
  for (const double x : places) {
    instance.nodes.push_back({"n" + std::to_string(instance.nodes.size()), {{"x", x}, {"y", 0}}});
  }
  return instance;
}

SavedPlan covered(Instance instance, const Fields& settings, Notes& notes) {
  return solve("wireless", {std::move(instance), settings}, for_iterations(20), notes).plan;
}

TEST(WirelessCoverage, SuggestsRangesThatDoWhatItSays) {
  const Instance instance = street({0, 90, 180, 270, 360, 450, 540, 630, 720, 835, 2069});
  const List gateways{"n0"};
  Notes notes;
  covered(instance, {{"gateways", gateways}}, notes);
  EXPECT_THAT(notes.warnings,
              ElementsAre(HasSubstr(
                  "`range_m=1300` connects all nodes, and `range_m=120` with `skip_unreachable`")));

  notes = {};
  EXPECT_TRUE(covered(instance, {{"gateways", gateways}, {"range_m", 1300}}, notes).objective);
  EXPECT_THAT(notes.warnings, testing::IsEmpty());
  const SavedPlan most = covered(
      instance, {{"gateways", gateways}, {"range_m", 120}, {"skip_unreachable", true}}, notes);
  EXPECT_EQ(most.instance->demands.size(), 9);
  EXPECT_THAT(notes.warnings, ElementsAre(R"(left out 1 node that no gateway reaches: "n10")"));
}

TEST(WirelessCoverage, NamesEveryNodeThatIsCutOff) {
  Notes notes;
  const SavedPlan plan =
      covered(street({0, 90, 500, 900}), {{"gateways", List{"n0"}}, {"range_m", 100}}, notes);
  EXPECT_EQ(plan.status, Status::infeasible);
  EXPECT_THAT(
      *plan.decisions.get<std::string>("reason"),
      AllOf(HasSubstr(R"(to "n2")"), HasSubstr(R"("n3")"), HasSubstr("`skip_unreachable`")));
}

// n2 is nearer to n3, but linked only towards n0. The first link then carries two units, and shares
// n1's radio with the one unit of the second.
TEST(WirelessCoverage, ServesANodeFromAFartherGatewayThatReachesIt) {
  Notes notes;
  const SavedPlan plan = covered(
      street({0, 90, 180, 300}),
      {{"gateways", List{"n0", "n3"}}, {"range_m", 100}, {"skip_unreachable", true}}, notes);
  EXPECT_NEAR(*plan.objective, 1.0 / 3, 1e-6);
  EXPECT_THAT(notes.warnings, testing::IsEmpty());
  EXPECT_THAT(refusal([&] {
                covered(street({0, 500}),
                        {{"gateways", List{"n0"}}, {"range_m", 100}, {"skip_unreachable", true}},
                        notes);
              }),
              HasSubstr("any demand"));
}

}  // namespace
}  // namespace lambdaplan::test
