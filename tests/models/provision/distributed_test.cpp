#include <filesystem>

#include "tests/support/command.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

class SplitCase : public testing::Test {
 protected:
  void SetUp() override {
    const std::string whole = project_file("tests/cases/provision-two-networks.json");
    ASSERT_EQ(run_command({"split", whole, "-o", scratch.path("")}).exit_code, 0);
  }

  void edit(const std::string& name, const std::string& from, const std::string& to) const {
    scratch.write(name, replaced(content_of(scratch.path(name)), from, to));
  }

  Scratch scratch;
  std::string plan = scratch.path("plan.json");
  std::vector<std::string> words{"provision",
                                 scratch.path("core.json"),
                                 scratch.path("net0.json"),
                                 scratch.path("net1.json"),
                                 "--iterations",
                                 "1000",
                                 "--threads",
                                 "1",
                                 "-o",
                                 plan};
  double optimum = known_optimum("provision-two-networks");
};

TEST_F(SplitCase, KeepsEachOperatorsDataApartAndSolvesInOneProcess) {
  EXPECT_THAT(content_of(scratch.path("core.json")),
              AllOf(Not(HasSubstr("net0")), Not(HasSubstr("r00"))));
  EXPECT_THAT(content_of(scratch.path("net0.json")),
              AllOf(Not(HasSubstr("channel_cost")), Not(HasSubstr("net1"))));
  edit("net1.json", R"("L27")", R"("L0")");
  const Finished solved = run_command(words);
  EXPECT_THAT(solved.err, HasSubstr("shares 1 id"));
  EXPECT_NEAR(*parse_plan(content_of(plan)).objective, optimum, 1e-4 * optimum);
}

class UnderMpirun : public SplitCase {
 protected:
  void SetUp() override {
    if (!has_mpi()) GTEST_SKIP() << "this build has no MPI";
    SplitCase::SetUp();
  }
};

TEST_F(UnderMpirun, ReachesTheOptimumInPartsThatJoinToAValidPlan) {
  edit("net1.json", R"("L27")", R"("L0")");
  edit("net1.json", R"("D29")", R"("D0")");
  const Finished solved = run_on_ranks(3, words);
  ASSERT_EQ(solved.exit_code, 0) << solved.err;
  const std::string first = scratch.path("plan.1.json");
  const std::string second = scratch.path("plan.2.json");
  EXPECT_THAT(content_of(plan), Not(HasSubstr("r00")));
  EXPECT_THAT(content_of(first), Not(HasSubstr("channel_cost")));
  for (const std::string& part : {plan, first, second}) {
    EXPECT_THAT(run_command({"verify", part}).out, HasSubstr("a valid part"));
  }

  const SavedPlan whole = parse_plan(run_command({"join", second, plan, first}).out);
  EXPECT_EQ(whole.status, Status::optimal);
  EXPECT_NEAR(*whole.objective, optimum, 1e-4 * optimum);
  EXPECT_THAT(run_command({"join", plan, first}).err, HasSubstr(R"(network "net1" is missing)"));
  edit("plan.1.json", R"("amount": )", R"("amount": 1)");
  EXPECT_EQ(run_command({"join", plan, first, second}).exit_code, 4);
}

TEST_F(UnderMpirun, EndsWithAMessageWhenARankHasABadFile) {
  const auto expect_refusal = [&](int ranks, const std::string& message) {
    const Finished refused = run_on_ranks(ranks, words);
    EXPECT_EQ(refused.exit_code, 2);
    EXPECT_THAT(refused.err, HasSubstr(message));
    EXPECT_FALSE(std::filesystem::exists(plan));
  };
  expect_refusal(2, "2 ranks need 2 files");
  edit("net1.json", R"("r10"})", R"("r10", "gateway": true})");
  expect_refusal(3, R"(rank 2: node "r10" is marked as a gateway)");
  edit("net0.json", R"("value": )", R"("value": -)");
  expect_refusal(3, "rank 1: " + scratch.path("net0.json"));
}

TEST(ProvisionCommand, GeneratesNetworksOnAnyTopologyAndReviewsAPlan) {
  const Scratch scratch;
  const std::string instance = scratch.path("instance.json");
  const std::string plan = scratch.path("plan.json");
  EXPECT_THAT(
      run_command({"generate", "provision", "--topology", project_file("data/groom-nsfnet13.json"),
                   "--routers", "4", "--utility", "gaussian", "-o", instance})
          .out,
      HasSubstr("21 nodes"));
  EXPECT_THAT(run_command({"provision", instance, "--iterations", "5", "--networks",
                           "net0:elastic,net1:concurrent:90", "-o", plan})
                  .out,
              HasSubstr("shadow price"));
  EXPECT_THAT(
      run_command({"provision", plan, "--from", plan, "--scale", "2", "--iterations", "5"}).out,
      HasSubstr("Replanning"));
  EXPECT_THAT(run_command({"generate", "grid", "--routers", "4"}).err, HasSubstr("not for grid"));
}

}  // namespace
}  // namespace lambdaplan::test
