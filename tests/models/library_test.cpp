// What the command does, through the public headers alone.
#include "lambdaplan/generate.hpp"
#include "lambdaplan/models.hpp"
#include "lambdaplan/sweep.hpp"
#include "lambdaplan/verify.hpp"
#include "tests/support/command.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/files.hpp"
#include "tests/support/mps.hpp"

namespace lambdaplan::test {
namespace {

using testing::HasSubstr;

TEST(Library, SolvesEveryModelByNameAsTheCommandDoes) {
  ASSERT_EQ(model_names().size(), 9);
  for (const std::string& model : model_names()) {
    const std::string file = project_file("tests/format1/" + model + ".json");
    Notes notes;
    const Result result = solve(model, {read_instance(file, notes)}, for_iterations(20), notes);
    const Finished run =
        run_command({model, file, "--iterations", "20", "--threads", "2", "-o", "-"});
    EXPECT_EQ(to_json(*result.plan.instance), to_json(*parse_plan(run.out).instance)) << model;
    EXPECT_EQ(result.plan.objective, parse_plan(run.out).objective) << model;
    EXPECT_FALSE(result.summary.empty());
    EXPECT_THAT(to_html(result.plan), HasSubstr("<svg"));
    EXPECT_THAT(to_csv(tables_of(result.plan).front()), HasSubstr("model," + model));
  }
}

TEST(Library, TakesSettingsOptionsAndAnEarlierPlan) {
  Notes notes;
  const Request request{small_case("groom-plain"), {{"transmitters", 1}, {"method", "lagrangian"}}};
  const SavedPlan plan = solve("groom", request, for_iterations(50), notes).plan;
  EXPECT_EQ(*plan.run.find("method"), Value("lagrangian"));
  EXPECT_EQ(*plan.instance->settings.at("groom").find("transmitters"), Value(1));
  EXPECT_GE(*solve("groom", {.earlier = plan}, for_iterations(0), notes).plan.objective,
            *plan.objective);
  EXPECT_EQ(
      solve("spare", {.earlier = plan}, for_iterations(50), notes).plan.instance->links.size(),
      plan.decisions.get<List>("lightpaths")->size());
  EXPECT_NEAR(optimum_of_mps(to_mps("topology", {small_case("topology-plain")}, notes)),
              known_optimum("topology-plain"), 1e-5);
}

TEST(Library, NamesSettingsAndNotFlags) {
  Notes notes;
  const auto refusal_with = [&](std::string_view model, const Fields& settings) {
    return refusal([&] {
      solve(model, {small_case("groom-plain"), settings}, for_iterations(1), notes);
    });
  };
  EXPECT_THAT(refusal_with("gloom", {}), HasSubstr("the models are groom, rwa"));
  EXPECT_THAT(refusal_with("groom", {{"reach", 5}}), HasSubstr("the nearest is reach_km"));
  EXPECT_EQ(refusal_with("groom", {{"max_parallel", -1}}),
            "`max_parallel` must not be negative, but is -1");
  EXPECT_EQ(refusal_with("topology", {{"paths", 2}}), "`paths` needs `method=milp`");
  EXPECT_THAT(
      run_command({"topology", project_file("tests/format1/topology.json"), "--paths", "2"}).err,
      HasSubstr("--paths needs --method milp"));
  EXPECT_THAT(refusal([&] {
                generate("grid", {{"swap", 0.5}}, notes);
              }),
              HasSubstr("`swap` is for topology"));
  EXPECT_THAT(refusal([&] { to_mps("rwa", {}, notes); }), HasSubstr("no exact model"));
}

TEST(Library, ReportsNoBrokenPlan) {
  SavedPlan plan = parse_plan(content_of(project_file("tests/format1/groom.plan.json")));
  *plan.objective += 1;
  EXPECT_THAT(refusal([&] { to_html(plan); }), HasSubstr("its decisions give"));
  EXPECT_THAT(refusal([&] { tables_of(plan); }), HasSubstr("its decisions give"));
}

TEST(Library, GeneratesAndSweeps) {
  Notes notes;
  const Instance instance = generate("topology", {{"nodes", 5}, {"seed", 2}}, notes);
  EXPECT_EQ(to_json(instance),
            run_command({"generate", "topology", "--nodes", "5", "--seed", "2"}).out);
  const Sweep done = sweep("topology", {instance},
                           {{"wavelengths", List{8, 16}}, {"transmitters+receivers", List{3, 4}}},
                           for_iterations(2000), notes);
  ASSERT_EQ(done.table.rows.size(), 4);
  EXPECT_THAT(to_csv(done.table),
              testing::StartsWith("wavelengths,transmitters+receivers,status,objective"));
  // With four ports, each of five nodes has a lightpath to every other.
  EXPECT_GT(*done.plans[2].objective, 1.001);
  EXPECT_NEAR(*done.plans[3].objective, 1, 1e-4);
  EXPECT_THAT(to_html(done), HasSubstr("A sweep of 4 points"));
}

}  // namespace
}  // namespace lambdaplan::test
