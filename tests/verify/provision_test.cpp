// Breaks a valid plan on purpose, one constraint at a time.
#include "lambdaplan/verify.hpp"
#include "tests/support/breaks.hpp"

namespace lambdaplan::test {
namespace {

// The utility is 2 x 12 + 3, and the cost 2 x (2 x 1 + 1 + 1).
const std::string valid_provision_plan = R"({
 "model": "provision", "status": "feasible", "objective": 19,
 "instance": {
  "nodes": [{"id": "A", "gateway": true}, {"id": "B", "gateway": true}, {"id": "S"}, {"id": "r"}],
  "links": [{"id": "AS", "source": "A", "target": "S", "wavelengths": 2}, {"id": "SB", "source": "S", "target": "B"},
            {"id": "BS", "source": "B", "target": "S", "capacity": 5},
            {"id": "rA", "source": "r", "target": "A", "network": "a", "capacity": 12}],
  "demands": [{"id": "D", "source": "r", "target": "B", "network": "a", "value": 20, "price": 2},
              {"id": "E", "source": "B", "target": "A", "network": "b", "value": 3}],
  "provision": {"capacity": 10, "channel_cost": 1, "cost_scale": 2, "routing": "split",
                "networks": [{"id": "a", "utility": "linear"}, {"id": "b"}]}},
 "wavelengths": {"AS": 2, "SB": 1, "BS": 1},
 "pipes": [{"id": "p", "source": "A", "target": "B", "shares": {"a": 12, "b": 3},
            "paths": [{"links": ["AS", "SB"], "amount": 10}, {"links": ["AS", "BS"], "amount": 5}]}],
 "routes": [{"demand": "D", "amount": 12, "links": ["rA", "p"]}, {"demand": "E", "amount": 3, "links": ["p"]}]
})";

const std::vector<Break> provision_breaks{
    {"TooFewWavelengths", R"("AS": 2)", R"("AS": 1)", R"(pipes put 15 on link "AS")"},
    {"OwnCapacity", R"("capacity": 5)", R"("capacity": 4)", R"(on link "BS")"},
    {"WavelengthLimit", R"("AS": 2)", R"("AS": 3)", "but allows 2"},
    {"Fraction", R"("SB": 1)", R"("SB": 1.5)", "whole number"},
    {"LitDataLink", R"("SB": 1)", R"("SB": 1, "rA": 1)", "is no core link"},
    {"NoGateway", R"("B", "gateway": true)", R"("B")", "which is no gateway"},
    {"Order", R"("p", "source": "A", "target": "B")", R"("p", "source": "B", "target": "A")",
     "earlier node"},
    {"SecondPipe", R"("pipes": [)",
     R"("pipes": [{"id": "q", "source": "A", "target": "B", "shares": {}, "paths": []}, )",
     "a second one"},
    {"BrokenPath", R"(["AS", "SB"])", R"(["SB"])", "does not lead"},
    {"Loop", R"(["AS", "SB"])", R"(["AS", "SB", "BS", "SB"])", "visits a node twice"},
    {"PathOnDataLink", R"(["AS", "SB"])", R"(["rA", "SB"])", "uses the data link"},
    {"SinglePath", R"("split")", R"("single_path")", "takes 2 paths"},
    {"GatewaySplit", R"("split")", R"("gateway_split")", "share their first link"},
    {"Shares", R"("b": 3)", R"("b": 4)", "sum to 16"},
    {"OthersShare", R"("a": 12, "b": 3)", R"("a": 11, "b": 4)", "its share is 11"},
    {"DataCapacity", R"("capacity": 12)", R"("capacity": 11)", R"(routes put 12 on link "rA")"},
    {"ForeignLink", R"(["p"])", R"(["p", "rA", "rA"])", R"(not of network "b")"},
    {"RouteOnCore", R"(["p"])", R"(["SB", "AS"])", R"(not of network "b")"},
    {"TwoPipes", R"(["p"])", R"(["p", "p", "p"])", "takes 3 pipes"},
    {"WrongEnds", R"(["rA", "p"])", R"(["rA"])", "does not join the ends"},
    {"Negative", R"("amount": 3)", R"("amount": -3)", "must not be negative"},
    {"NotInFull", "linear", "delay", "must be carried in full"},
    {"FullLink", "linear", "delay", "its delay is infinite"},
    {"Concurrent", R"("linear")", R"("concurrent", "weight": 10)", "decisions give 1"},
    {"CostScale", R"("cost_scale": 2)", R"("cost_scale": 3)", "decisions give 15"}};

class BrokenProvisionPlan : public testing::TestWithParam<Break> {};

TEST_P(BrokenProvisionPlan, IsNamed) { expect_violation(valid_provision_plan, GetParam()); }

INSTANTIATE_TEST_SUITE_P(Verify, BrokenProvisionPlan, testing::ValuesIn(provision_breaks),
                         name_of_break);

TEST(VerifyProvision, AcceptsValidPlans) {
  EXPECT_THAT(verify(parse_plan(valid_provision_plan)), testing::IsEmpty());
  SavedPlan plan = parse_plan(content_of(project_file("tests/cases/provision-split.plan.json")));
  plan.instance = small_case("provision-split");
  EXPECT_THAT(verify(plan), testing::IsEmpty());
}

}  // namespace
}  // namespace lambdaplan::test
