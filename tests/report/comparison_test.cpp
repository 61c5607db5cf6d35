// Which plans can be compared, and how their nodes and links are matched.
#include "lambdaplan/models.hpp"
#include "report/differences.hpp"
#include "report/pages.hpp"
#include "tests/support/command.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

std::string kept_plan_file(const std::string& model) {
  return project_file("tests/format1/" + model + ".plan.json");
}

SavedPlan kept_plan(const std::string& model) {
  return parse_plan(content_of(kept_plan_file(model)));
}

const std::string one_lightpath =
    R"({"model": "groom", "status": "feasible", "objective": 4, "bound": 4.5, "instance": {
  "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}],
  "links": [{"id": "L0", "source": "A", "target": "B"}, {"id": "L1", "source": "B", "target": "C"}],
  "demands": [{"id": "D", "source": "B", "target": "C", "value": 4, "count": 2}],
  "groom": {"capacity": 8, "wavelengths": 4}},
 "lightpaths": [{"source": "B", "target": "C", "links": ["L1"], "wavelength": 0}],
 "routes": [{"demand": "D", "count": 1, "lightpaths": [0]}]})";

/// With a row inserted at the top of its file, one link turned round, and the demand cut anew.
const std::string renumbered =
    R"({"model": "groom", "status": "optimal", "objective": 8, "bound": 8, "instance": {
  "nodes": [{"id": "C"}, {"id": "B"}, {"id": "A"}],
  "links": [{"id": "L0", "source": "A", "target": "C"}, {"id": "L1", "source": "A", "target": "B"},
            {"id": "L2", "source": "C", "target": "B", "wavelengths": 2}],
  "demands": [{"id": "D/8", "source": "B", "target": "C", "value": 8}],
  "groom": {"capacity": 16, "wavelengths": 4}},
 "lightpaths": [{"source": "B", "target": "C", "links": ["L2"], "wavelength": 0}],
 "routes": [{"demand": "D/8", "count": 1, "lightpaths": [0]}]})";

TEST(Comparison, MatchesLinksAndDemandsByTheirEnds) {
  const SavedPlan first = parse_plan(one_lightpath);
  const SavedPlan second = parse_plan(renumbered);
  const report::Sides sides{{{first, "a"}, {second, "b"}}};
  const report::Content content = report::differences(sides, report::Matching(sides));
  EXPECT_THAT(to_csv(content.table("links")),
              testing::EndsWith("A,B,0,0,0,\n"
                                "B,C,0.25,0.5,0.25,\"available 4 → 2, wavelengths none → 2\"\n"
                                "A,C,,0,,only in B\n"));
  EXPECT_THAT(to_csv(content.table("demands")), testing::EndsWith("\nB,C,8,8,4,8,4,same\n"));
}

TEST(Comparison, SaysWhetherTheBoundsProveTheDifference) {
  const SavedPlan better = parse_plan(renumbered);
  EXPECT_THAT(to_html(parse_plan(one_lightpath), better),
              testing::AllOf(testing::HasSubstr("Profit up by 100%"),
                             testing::HasSubstr("B is better than any plan"),
                             testing::HasSubstr("<td>capacity</td><td>8</td><td>16</td>")));
  EXPECT_THAT(to_html(better, parse_plan(replaced(one_lightpath, "4.5", "9"))),
              testing::AllOf(testing::HasSubstr("Profit down by 50%"),
                             testing::HasSubstr("within the gaps")));
}

TEST(Comparison, TakesAnyModelAndAMissingPlan) {
  for (const std::string& model : model_names()) {
    EXPECT_THAT(
        to_html(kept_plan(model), kept_plan(model)),
        testing::AllOf(testing::HasSubstr("Nothing in the input"), testing::HasSubstr("Nowhere")))
        << model;
  }
  EXPECT_THAT(to_html(kept_plan("groom"), kept_plan("spare")), testing::HasSubstr("Two models"));
  const SavedPlan none =
      parse_plan(replaced(renumbered, R"("optimal")", R"("infeasible", "reason": "a cut")"));
  EXPECT_THAT(to_html(parse_plan(one_lightpath), none),
              testing::AllOf(testing::HasSubstr("B has no plan"), testing::HasSubstr("B: a cut")));
}

TEST(Comparison, RefusesOtherNetworksAndNamesTheDifference) {
  EXPECT_THAT(refusal([] { to_html(parse_plan(one_lightpath), kept_plan("provision")); }),
              testing::AllOf(testing::HasSubstr("different networks"),
                             testing::HasSubstr(R"(only the second plan has "Aarau")")));
  SavedPlan rewired = kept_plan("groom");
  rewired.status = Status::no_solution;
  rewired.instance->links.resize(1);
  EXPECT_THAT(refusal([&] { to_html(kept_plan("groom"), rewired); }),
              testing::HasSubstr("they share 1 of their 4 and 1 links; only the first plan has"));
  SavedPlan moved = kept_plan("wireless");
  moved.status = Status::no_solution;
  for (Node& node : moved.instance->nodes) node.fields.set("y", 500);
  EXPECT_THAT(refusal([&] { to_html(kept_plan("wireless"), moved); }),
              testing::HasSubstr("4 of 4 nodes are in other places"));
}

TEST(Comparison, TheCommandNamesTheFileAtFault) {
  const Scratch scratch;
  const std::string good = scratch.write("good.json", one_lightpath);
  const std::string broken =
      scratch.write("broken.json", replaced(renumbered, R"("count": 1)", R"("count": 2)"));
  const auto expect_failure = [](const std::vector<std::string>& words, int code,
                                 const std::string& message) {
    const Finished finished = run_command(words);
    EXPECT_EQ(finished.exit_code, code);
    EXPECT_THAT(finished.err, testing::HasSubstr(message));
  };
  expect_failure({"report", good, broken}, 4, "broken.json: ");
  expect_failure({"report", good, kept_plan_file("provision")}, 2, "good.json has \"A\"");
  expect_failure({"report", good, scratch.write("sweep.csv", "a,status\n")}, 2,
                 "sweep.csv: only plans");
  expect_failure({"report", good, good, good}, 2, "but got 3");
  expect_failure({"report", good, good, "-o", scratch.path("both.xlsx")}, 2, "take one plan");
  expect_failure({"report", good, broken, "-o", broken}, 2, "overwrite");
}

}  // namespace
}  // namespace lambdaplan::test
