#include <numeric>

#include "lambdaplan/simulate.hpp"
#include "schema/models/simulate.hpp"
#include "tests/support/command.hpp"
#include "tests/support/files.hpp"
#include "tests/support/solved.hpp"

namespace lambdaplan::test {
namespace {

using testing::HasSubstr;

struct Stream {
  int size;
  double erlangs;
};

simulate::Plan measure(Instance instance, const Fields& settings, int threads = 2) {
  for (const auto& [name, value] : settings) instance.settings["simulate"].set(name, value);
  Context context = for_iterations(1'000'000);
  context.threads = threads;
  return solve_and_verify<simulate::Problem>(instance, simulate::Options{}, context).plan;
}

Instance one_link(const std::vector<Stream>& streams, int capacity, int wavelengths) {
  Instance instance{.nodes = {{"A", {}}, {"B", {}}},
                    .links = {{"AB", 0, 1, {}}},
                    .settings = {{"simulate",
                                  {{"capacity", capacity},
                                   {"wavelengths", wavelengths},
                                   {"requests", 200'000},
                                   {"replications", 20}}}}};
  for (const auto [size, erlangs] : streams) {
    instance.demands.push_back(
        {std::to_string(size), 0, 1, {{"value", size}, {"erlangs", erlangs}}});
  }
  return instance;
}

Instance nsfnet() { return parse_instance(content_of(project_file("data/groom-nsfnet13.json"))); }

/// A 95% interval misses once in twenty, so the tests allow twice its width, and bound that.
void expect_within(const simulate::Estimate& estimate, double exact) {
  EXPECT_NEAR(estimate.mean, exact, 2 * estimate.half_width);
  EXPECT_LT(estimate.half_width, 0.1 * exact);
}

double erlang_b(int servers, double erlangs) {
  double blocking = 1;
  for (int server = 1; server <= servers; ++server) {
    blocking = erlangs * blocking / (server + erlangs * blocking);
  }
  return blocking;
}

TEST(Simulate, EveryPolicyAgreesWithErlangB) {
  for (const std::string_view policy : key::policies) {
    expect_within(
        measure(one_link({{4, 65}}, 4, 70), {{"policy", policy}, {"requests", 400'000}}).blocking,
        erlang_b(70, 65));
  }
}

TEST(Simulate, IntervalsCoverTheExactValueNineteenTimesInTwenty) {
  Instance instance = one_link({{1, 3}}, 1, 4);
  instance.settings["simulate"].set("requests", 4000);
  Notes notes;
  const simulate::Problem problem(instance, notes);
  Context context = for_iterations(100);
  int covered = 0;
  for (context.seed = 1; context.seed <= 400; ++context.seed) {
    const simulate::Estimate blocking = solve(problem, {}, context).blocking;
    covered += std::abs(blocking.mean - erlang_b(4, 3)) <= blocking.half_width ? 1 : 0;
  }
  EXPECT_NEAR(covered, 380, 13);
}

TEST(Simulate, AgreesWithKaufmanRoberts) {
  const std::vector<Stream> streams{{1, 10}, {3, 4}, {12, 1.5}};
  constexpr int capacity = 48;
  std::vector<double> weights{1};
  for (int busy = 1; busy <= capacity; ++busy) {
    double sum = 0;
    for (const auto [size, erlangs] : streams) {
      sum += busy >= size ? size * erlangs * weights[busy - size] : 0;
    }
    weights.push_back(sum / busy);
  }
  const simulate::Plan plan = measure(one_link(streams, capacity, 1), {{"requests", 400'000}});
  for (std::size_t index = 0; index < streams.size(); ++index) {
    const double blocked = std::accumulate(weights.end() - streams[index].size, weights.end(), 0.0);
    expect_within(plan.classes[index].blocking,
                  blocked / std::accumulate(weights.begin(), weights.end(), 0.0));
  }
}

TEST(Simulate, FairAdmissionBlocksAllSizesAlike) {
  const Instance instance = one_link({{1, 20}, {12, 2}}, 48, 1);
  const simulate::Plan greedy = measure(instance, {});
  const simulate::Plan fair = measure(instance, {{"admission", "fair"}});
  EXPECT_LT(*greedy.fairness_ratio, 0.2);
  EXPECT_NEAR(*fair.fairness_ratio, 1, 0.05);
  EXPECT_LT(fair.classes[1].blocking.mean, greedy.classes[1].blocking.mean);
}

// Moving flows packs two wavelengths of 2 as if they were one of 4.
TEST(Simulate, RearrangingPoolsTheWavelengthsOfALink) {
  const std::vector<Stream> streams{{1, 1.5}, {2, 0.5}};
  const simulate::Plan fixed = measure(one_link(streams, 2, 2), {});
  const simulate::Plan moving = measure(one_link(streams, 2, 2), {{"rearrange", true}});
  // Kaufman-Roberts gives the weights 1, 1.5, 1.625, 1.3125 and 0.8984375.
  expect_within(moving.classes[1].blocking, (1.3125 + 0.8984375) / 6.3359375);
  EXPECT_GT(fixed.classes[1].blocking.mean, moving.classes[1].blocking.mean + 0.02);
  EXPECT_GT(moving.moves, 0);
  EXPECT_EQ(fixed.moves, 0);
}

TEST(Simulate, GroomingOverSeveralHopsBlocksLessWhereTransceiversAreScarce) {
  const auto blocking = [](std::string_view policy) {
    return measure(nsfnet(),
                   {{"policy", policy}, {"load", 0.4}, {"requests", 10'000}, {"replications", 2}})
        .blocking.mean;
  };
  const double direct = blocking("single-hop");
  for (const std::string_view policy :
       {"min-hops", "existing-first", "new-first", "min-wavelengths"}) {
    EXPECT_LT(blocking(policy), 0.7 * direct) << policy;
  }
}

TEST(Simulate, GivesTheSameResultOnAnyNumberOfThreads) {
  const Fields settings{
      {"requests", 3000}, {"replications", 3}, {"warmup", 2000}, {"rearrange", true}};
  EXPECT_EQ(measure(nsfnet(), settings, 1).classes, measure(nsfnet(), settings, 2).classes);
}

// The times to pass 2, 3 and 4 are 1.75, 1.875 and 1.9375 halves.
TEST(Simulate, ReplaysOneDemandToItsExactMeanTime) {
  const SavedPlan spare =
      parse_plan(R"({"model": "spare", "status": "feasible", "spare": {"D": 2}, "instance": {
    "nodes": [{"id": "A"}, {"id": "B"}], "links": [{"id": "L", "source": "A", "target": "B", "capacity": 4}],
    "demands": [{"id": "D", "source": "A", "target": "B", "value": 2, "route": ["L"], "increment_rate": 2, "decrement_rate": 1}]}})");
  Notes notes;
  const simulate::Plan plan =
      solve(simulate::Problem(*spare.instance, notes, spare), {}, for_iterations(20));
  expect_within(*plan.replay->mttr, (1.75 + 1.875 + 1.9375) / 2);
}

TEST(Simulate, KeepsAPlansLightpathsLitEvenWhenTheyAreIdle) {
  const SavedPlan groomed = parse_plan(R"({"model": "groom", "status": "feasible", "routes": [],
    "lightpaths": [{"source": "A", "target": "C", "links": ["AB", "BC"], "wavelength": 0}], "instance": {
    "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}],
    "links": [{"id": "AB", "source": "A", "target": "B"}, {"id": "BC", "source": "B", "target": "C"}],
    "demands": [{"source": "A", "target": "B", "value": 1, "erlangs": 2}], "groom": {"capacity": 1, "wavelengths": 3},
    "simulate": {"policy": "single-hop"}}})");
  Notes notes;
  expect_within(
      solve(simulate::Problem(*groomed.instance, notes, groomed), {}, for_iterations(20)).blocking,
      erlang_b(2, 2));
}

TEST(SimulateCommand, FollowsGroomAndSpare) {
  const Scratch scratch;
  const std::string groomed = scratch.path("groomed.json");
  const std::string spared = scratch.path("spared.json");
  EXPECT_EQ(run_command({"groom", project_file("data/groom-nsfnet13.json"), "--wavelengths", "30",
                         "--iterations", "50", "-o", groomed})
                .exit_code,
            0);
  EXPECT_THAT(run_command({"spare", groomed, "-o", spared}).out, HasSubstr("optimal plan"));
  EXPECT_THAT(run_command({"simulate", "--from", spared, "--requests", "1000"}).out,
              HasSubstr("until the first rejection"));
  EXPECT_THAT(
      run_command({"simulate", "--from", groomed, "--requests", "1000", "--warmup", "100"}).out,
      HasSubstr("Blocking"));
  const std::string nsfnet = project_file("data/groom-nsfnet13.json");
  EXPECT_THAT(run_command({"simulate", nsfnet, "--from", groomed, "-o", groomed}).err,
              HasSubstr("would overwrite"));
  const Fields used =
      parse_plan(run_command({"simulate", nsfnet, "--from", groomed, "--receivers", "unlimited",
                              "--requests", "10", "--warmup", "0", "-o", "-"})
                     .out)
          .instance->settings["simulate"];
  EXPECT_EQ(*used.find("wavelengths"), 30);
  EXPECT_FALSE(used.contains("receivers"));
  EXPECT_THAT(run_command({"simulate"}).err, HasSubstr("or a plan with --from"));
}

}  // namespace
}  // namespace lambdaplan::test
