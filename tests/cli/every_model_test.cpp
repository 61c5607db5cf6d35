// What the command promises of every model.
#include <csignal>
#include <filesystem>

#include "lambdaplan/verify.hpp"
#include "tests/support/command.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using Words = std::vector<std::string>;

Words operator+(Words first, const Words& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

class EveryModel : public testing::TestWithParam<std::string> {
 protected:
  /// A run that takes far longer than a signal does to arrive.
  Words long_run() {
    const std::map<std::string, Words> shapes{
        {"topology", {"topology", "--nodes", "30"}},
        {"multiperiod", {"multiperiod", "--nodes", "20"}},
        {"provision", {"provision", "--gateways", "12", "--utility", "elastic"}},
        {"rwa", {"spare", "--nodes", "150", "--links", "1200", "--capacity", "10000"}},
        {"spare", {"spare", "--nodes", "60", "--capacity", "100000"}},
        {"wireless", {"grid", "--nodes", "49"}}};
    const std::string& model = GetParam();
    Words words{
        model, project_file("data/groom-nsfnet13.json"), "--gap", "0", "--time-limit", "500", "-o",
        plan};
    if (model == "simulate") return words + Words{"--requests", "1e12"};
    if (model == "rwa") words = words + Words{"--scale", "1e-6"};
    if (model == "flexgrid")
      return words + Words{"--modes",         "far:10:2:1,near:40:3:2:2000",
                           "--slots",         "64",
                           "--blocking-cost", "1"};
    if (shapes.contains(model)) {
      run_command(Words{"generate"} + shapes.at(model) +
                  Words{"-o", words[1] = scratch.path("large.json")});
    }
    return words;
  }

  [[nodiscard]] static std::string kept(const std::string& suffix) {
    return project_file("tests/format1/" + GetParam() + suffix);
  }

  Scratch scratch;
  std::string plan = scratch.path("plan.json");
};

TEST_P(EveryModel, LeavesAValidPlanOrExit3OnASignal) {
  for (const int signal : {SIGINT, SIGTERM}) {
    std::filesystem::remove(plan);
    const Finished run = run_command(long_run(), signal);
    const SavedPlan saved = parse_plan(content_of(plan));
    EXPECT_EQ(*saved.run.find("stopped_by"), Value("interrupt"));
    EXPECT_EQ(run.exit_code, saved.status == Status::no_solution ? 3 : 0);
    EXPECT_EQ(verify(saved).empty(), run.exit_code == 0);
  }
}

TEST_P(EveryModel, LeavesTheOldOutputWholeWhenKilledOrTheDiskIsFull) {
  scratch.write("plan.json", "an earlier plan");
  EXPECT_EQ(run_command(long_run(), SIGKILL).exit_code, 128 + SIGKILL);
  const Finished full =
      run_limited("-f 1", {GetParam(), kept(".json"), "--iterations", "30", "--quiet", "-o", plan});
  EXPECT_EQ(full.exit_code, 2);
  EXPECT_THAT(full.err, testing::HasSubstr("plan.json: cannot write"));
  EXPECT_EQ(content_of(plan), "an earlier plan");
  for (const auto& entry : std::filesystem::directory_iterator(scratch.path(""))) {
    EXPECT_EQ(entry.path().extension(), ".json");
  }
}

TEST_P(EveryModel, RepeatsAPlanForTheSameSeedThreadsAndIterations) {
  const Words words =
      long_run() +
      Words{"--iterations", GetParam() == "spare" ? "2" : "12", "--threads", "2", "--seed", "5"};
  EXPECT_EQ(run_command(words).exit_code, 0);
  SavedPlan first = parse_plan(content_of(plan));
  EXPECT_EQ(run_command(words).exit_code, 0);
  const SavedPlan second = parse_plan(content_of(plan));
  first.run = second.run;
  EXPECT_TRUE(first == second);
}

// These files were saved by the first release. They are never written again.
TEST_P(EveryModel, OpensItsInstanceAndPlanOfFormat1Whole) {
  Notes notes;
  EXPECT_EQ(to_json(read_instance(kept(".json"), notes)), content_of(kept(".json")));
  const SavedPlan saved = read_plan(kept(".plan.json"), notes);
  EXPECT_EQ(to_json(saved), content_of(kept(".plan.json")));
  EXPECT_THAT(verify(saved), testing::IsEmpty());
  EXPECT_THAT(notes.warnings, testing::IsEmpty());
}

INSTANTIATE_TEST_SUITE_P(Models, EveryModel,
                         testing::Values("groom", "rwa", "topology", "multiperiod", "flexgrid",
                                         "provision", "spare", "simulate", "wireless"),
                         [](const auto& instance) { return instance.param; });

}  // namespace
}  // namespace lambdaplan::test
