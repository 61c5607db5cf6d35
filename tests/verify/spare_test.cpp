// Breaks a valid spare plan and a valid simulation result on purpose.
#include "lambdaplan/verify.hpp"
#include "tests/support/breaks.hpp"

namespace lambdaplan::test {
namespace {

// With equal rates of 1, passing state k takes k + 1. So D lasts 2 + 3, and E has all that it can
// use.
const std::string valid_spare_plan =
    R"({"model": "spare", "status": "feasible", "objective": 0.2, "mttr": 5, "spare": {"D": 1, "E": 2}, "instance": {
  "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}],
  "links": [{"id": "AB", "source": "A", "target": "B"}, {"id": "BC", "source": "B", "target": "C", "capacity": 2}],
  "demands": [{"id": "D", "source": "A", "target": "C", "value": 1, "route": ["AB", "BC"]},
              {"id": "E", "source": "A", "target": "B", "value": 1, "route": ["AB"], "max_value": 3}],
  "spare": {"capacity": 5, "increment_rate": 1, "decrement_rate": 1}}})";

class BrokenSparePlan : public testing::TestWithParam<Break> {};

TEST_P(BrokenSparePlan, IsCaught) { expect_violation(valid_spare_plan, GetParam()); }

INSTANTIATE_TEST_SUITE_P(
    Breaks, BrokenSparePlan,
    testing::Values(Break{"Capacity", R"("E": 2)", R"("E": 3)", R"(link "AB" is given 6 units)"},
                    Break{"OwnCapacity", R"("capacity": 2)", R"("capacity": 1)",
                          R"(link "BC" is given 2)"},
                    Break{"Fraction", R"("D": 1)", R"("D": 0.5)", "whole"},
                    Break{"Negative", R"("D": 1)", R"("D": -1)", R"("D")"},
                    Break{"UnknownDemand", R"("E": 2)", R"("F": 2)", R"(unknown demand "F")"},
                    Break{"Route", R"(["AB", "BC"])", R"(["BC"])", "route is broken"},
                    Break{"BelowItsMaximum", R"("E": 2)", R"("E": 1)", "decisions give 0.4"},
                    Break{"Mttr", R"("mttr": 5)", R"("mttr": 6)", "an mttr of 6"}),
    name_of_break);

TEST(VerifySpare, AcceptsValidPlansAlsoFromAnotherSolver) {
  EXPECT_THAT(verify(parse_plan(valid_spare_plan)), testing::IsEmpty());
  SavedPlan other = parse_plan(content_of(project_file("tests/cases/spare-plain.plan.json")));
  other.instance = small_case("spare-plain");
  EXPECT_THAT(verify(other), testing::IsEmpty());
}

TEST(VerifySimulate, ComparesSharesWithCounts) {
  const std::string result =
      R"({"model": "simulate", "status": "feasible", "objective": 0.25, "instance": {"nodes": [{"id": "A"}]},
    "blocking": 0.25, "bandwidth_blocking": 0.375, "offered": 4, "blocked": 1,
    "classes": [{"value": 1, "blocking": 0, "offered": 2, "blocked": 0}, {"value": 3, "blocking": 0.5, "offered": 2, "blocked": 1}]})";
  EXPECT_THAT(verify(parse_plan(result)), testing::IsEmpty());
  expect_violation(result, {"", "0.375", "0.3", "counts give 0.375"});
  expect_violation(result, {"", R"("blocking": 0.5)", R"("blocking": 0.4)", "counts give 0.5"});
}

}  // namespace
}  // namespace lambdaplan::test
