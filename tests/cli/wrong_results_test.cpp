// Default settings, from the command line to the files that get passed on.
#include <fmt/core.h>

#include <csignal>
#include <filesystem>

#include "io/syntax/archive.hpp"
#include "io/syntax/json.hpp"
#include "lambdaplan/report.hpp"
#include "lambdaplan/sweep.hpp"
#include "lambdaplan/verify.hpp"
#include "schema/demands.hpp"
#include "schema/record.hpp"
#include "tests/support/command.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;
using testing::Not;

class ByDefault : public testing::Test {
 protected:
  /// In a copy of a folder of tests/wrong-results.
  [[nodiscard]] Finished run(const std::string& folder, const std::string& words) const {
    return run_script(scratch.path(""), fmt::format(R"(cp -n "$project"/tests/wrong-results/{}/* .
        cp -n "$project"/data/tutorial.xlsx .
        exec "$lambdaplan" {})",
                                                    folder, words));
  }

  [[nodiscard]] SavedPlan plan(const std::string& folder, const std::string& words) const {
    const Finished ended = run(folder, words + " -o -");
    EXPECT_EQ(ended.exit_code, 0) << ended.err;
    return parse_plan(ended.out);
  }

  [[nodiscard]] std::string file(const std::string& name) const {
    return content_of(scratch.path(name));
  }

  [[nodiscard]] std::string sheet_of(const std::string& name, int sheet = 1) const {
    const std::string bytes = file(name);
    return io::Archive(bytes).unpack(fmt::format("xl/worksheets/sheet{}.xml", sheet));
  }

  Scratch scratch;
};

const std::string ten_gig =
    "groom two-links.csv --demands ten-gig.csv --capacity 100 --wavelengths 8";

double setting(const SavedPlan& plan, const std::string& name) {
  return *plan.instance->settings.at(plan.model).get<double>(name);
}

TEST_F(ByDefault, ADearFigureLeavesAPlanAndATrueBound) {
  for (const auto& [words, optimum] : {std::pair("flexgrid dear-link.json", 23.2),
                                       {"flexgrid dear-link-1e6.json", 0},
                                       {"multiperiod multiperiod.json", 28.05},
                                       {"provision provision.json", 2e10},
                                       {"provision concurrent.json", 215.47}}) {
    const SavedPlan found = plan("dear-figures", std::string(words) + " --iterations 3000");
    EXPECT_EQ(found.status, Status::optimal) << words;
    if (optimum > 0) {
      EXPECT_NEAR(*found.objective, optimum, 1e-4 * optimum) << words;
    }
  }
  const SavedPlan groomed = plan("dear-figures", "groom groom.json --time-limit 1");
  EXPECT_NEAR(*groomed.objective, 58.8, 1e-6);
  EXPECT_GE(*groomed.bound, 58.8 - 1e-6);
}

TEST_F(ByDefault, VerifyRefusesClaimsAboutTinyFigures) {
  for (const std::string name : {"denormal", "emptied", "zero-certified"})
    EXPECT_EQ(run("forged", "verify wireless-" + name + ".json").exit_code, 4) << name;
}

TEST_F(ByDefault, VerifyAndTheReportSayWhetherTheBoundWasRechecked) {
  for (const std::string model : {"groom", "spare"}) {
    SavedPlan edited =
        parse_plan(content_of(project_file("tests/format1/" + model + ".plan.json")));
    edited.decisions.erase("certificate");
    edited.bound = edited.objective;
    edited.gap = 0;
    // A model without certificates checks none, so this one must count for nothing.
    if (model == "spare") edited.decisions.set("certificate", Fields{{"bound", *edited.bound}});
    scratch.write("edited.json", to_json(edited));
    EXPECT_THAT(run("forged", "verify edited.json").out, HasSubstr("was not rechecked"));
    EXPECT_THAT(to_html(edited), AllOf(HasSubstr("not rechecked"), Not(HasSubstr("It is proven"))));
  }
  EXPECT_THAT(to_html(plan("defaults", ten_gig + " --certificate")),
              HasSubstr("The bound was rechecked"));
}

TEST_F(ByDefault, APlanIsJudgedByTheFieldsThatItsReleaseRead) {
  const SavedPlan saved =
      plan("wireless", "wireless gateway-links.csv --nodes gateway-sites.csv --gateways G1");
  for (const auto& [name, value] : Fields{{"capacity", 1e-3}, {"status", "planned"}}) {
    SavedPlan edited = saved;
    for (Link& link : edited.instance->links) link.fields.set(name, value);
    EXPECT_THAT(verify(edited), Not(testing::IsEmpty())) << name;
    edited.run.set("version", "0.2.0");
    EXPECT_THAT(verify(edited), testing::IsEmpty()) << name;
    EXPECT_EQ(tables_of(edited).at(1).rows, tables_of(saved).at(1).rows) << name;
  }
}

TEST_F(ByDefault, VerifyRechecksBothPriorities) {
  const SavedPlan honest = plan("defaults", ten_gig + " --certificate");
  SavedPlan cheaper = honest;
  cheaper.priorities->cost = {3, 3};
  EXPECT_THAT(verify(cheaper), Contains(HasSubstr("states a cost of 3")));
  SavedPlan silent = honest;
  silent.priorities.reset();
  EXPECT_THAT(verify(silent), Contains(HasSubstr("priorities")));
  for (const auto& [part, bound] : {std::pair("cost", 3.2), {"carried", 9.0}}) {
    SavedPlan forged = honest;
    Fields certificate = *honest.decisions.get<Fields>("certificate");
    Fields proof = *certificate.get<Fields>(part);
    proof.set("bound", bound);
    certificate.set(part, proof);
    forged.decisions.set("certificate", certificate);
    EXPECT_THAT(verify(forged), Contains(HasSubstr("prove only"))) << part;
  }
}

TEST_F(ByDefault, GroomCarriesADemandThatFillsLittleOfALightpath) {
  for (const std::string more :
       {"", " --revenue 0.001", " --method lagrangian --iterations 50",
        " --transmitter-cost 50 --carry-first", " --transmitter-cost 500"}) {
    const SavedPlan found = plan("defaults", ten_gig + more);
    EXPECT_EQ(found.priorities->carried, (Bounded{10, 10})) << more;
    EXPECT_EQ(found.decisions.get<List>("lightpaths")->size(), 1U) << more;
  }
  EXPECT_THAT(run("defaults", ten_gig).out,
              AllOf(HasSubstr("100.00% of the traffic: 10 of 10 Gbit/s; the proven bound is 10"),
                    HasSubstr("Cost         3.1; the proven bound"), Not(HasSubstr("Profit"))));
}

TEST_F(ByDefault, GroomKeepsToCostsThatAreGivenAndInventsNoOthers) {
  EXPECT_EQ(plan("defaults", ten_gig + " --transmitter-cost 4").objective, 6);
  EXPECT_THAT(
      run("defaults", ten_gig + " --transmitter-cost 11").out,
      AllOf(HasSubstr("Profit       0; the proven bound is 0,"), HasSubstr("does not pay")));
}

TEST_F(ByDefault, GroomNamesTheLimitThatIsFull) {
  EXPECT_THAT(run("defaults", ten_gig + " --scale 100 --iterations 50").out,
              AllOf(HasSubstr("80.00% of the traffic"), HasSubstr("wavelengths at A"),
                    HasSubstr("(8 of 8)")));
}

TEST_F(ByDefault, ChosenEquipmentSuitsWhatIsStated) {
  scratch.write("used.json", R"({"origin": "csv", "nodes": [{"id": "A", "transmitters": 1},
      {"id": "B"}, {"id": "C"}, {"id": "D"}], "links": [
      {"source": "A", "target": "B", "occupied": [0, 1, 2, 3, 4, 5, 6, 7]},
      {"source": "B", "target": "C"}, {"source": "B", "target": "D"}], "demands": [
      {"source": "A", "target": "B", "value": 10}, {"source": "A", "target": "C", "value": 10},
      {"source": "A", "target": "D", "value": 10}]})");
  EXPECT_NEAR(plan("defaults", "groom used.json --iterations 50").priorities->carried.value, 30,
              1e-9);
}

TEST_F(ByDefault, ChosenEquipmentSuitsNodesThatDoNotGroomAndALimitOnParallelLightpaths) {
  std::string links = "From,To\n";
  std::string demands = "From,To,Gbit/s\n";
  for (int leaf = 0; leaf < 12; ++leaf) {
    links += fmt::format("Hub,N{}\n", leaf);
    if (leaf > 0) demands += fmt::format("N0,N{},1\n", leaf);
  }
  scratch.write("star.csv", links);
  scratch.write("thin.csv", demands);
  scratch.write("uneven.csv", demands + "N1,Hub,500\n");
  scratch.write("hub.csv",
                "Site,grooming\nHub,no\nN1,no\nN2,no\nN3,no\nN4,no\nN5,no\nN6,no\nN7,no\nN8,no\nN9,"
                "no\nN10,no\nN11,no\nN0,no\n");
  for (const std::string words :
       {"thin.csv --nodes hub.csv --capacity 100", "uneven.csv --max-parallel 1"}) {
    const Priorities found =
        *plan("defaults", "groom star.csv --iterations 5 --demands " + words).priorities;
    EXPECT_EQ(found.carried.value, found.offered) << words;
  }
}

TEST_F(ByDefault, ProvisionGoesAroundALinkThatItsCostForbids) {
  scratch.write("dear.csv", "From,To,channel_cost\nA,B,1e9\nB,C,\nA,C,\n");
  EXPECT_NEAR(*plan("defaults", "provision dear.csv --demands ten-gig.csv").objective, 10, 1e-6);
}

TEST_F(ByDefault, SpareClaimsNoProofThatRestsOnRoutesThatItChose) {
  scratch.write("two-ways.csv", "From,To,Installed capacity\nA,B,100\nA,C,100\nC,B,100\n");
  scratch.write("flows.csv", "From,To,value,count\nA,B,10,15\n");
  scratch.write("large.csv", "From,To,value,count\nA,B,70,3\n");
  EXPECT_EQ(run("defaults", "spare two-ways.csv --demands flows.csv --iterations 5").exit_code, 0);
  EXPECT_THAT(run("defaults", "spare two-ways.csv --demands large.csv").err,
              HasSubstr("no_solution: link"));
}

TEST_F(ByDefault, ProvisionCarriesADemandThatFillsLittleOfAWavelength) {
  EXPECT_EQ(
      plan("defaults", "provision two-links.csv --demands ten-gig.csv --capacity 100").objective,
      10);
}

TEST_F(ByDefault, SpareKeepsAnInstalledCapacityAndTheUsersMeasure) {
  const std::string words = "spare overloaded-links.csv --demands overloaded-demands.csv";
  const Finished overloaded = run("defaults", words);
  EXPECT_EQ(overloaded.exit_code, 3);
  EXPECT_THAT(overloaded.err, HasSubstr(R"("L0" is already 300 units over its capacity of 100)"));
  EXPECT_THAT(to_html(plan("defaults", words + " --capacity 1000")), HasSubstr("400 Gbit/s in 1"));
}

TEST_F(ByDefault, SpareRoundsByOnePercentAtMostAndGoesAroundAFullLink) {
  scratch.write("links.csv", "From,To,Installed capacity\nA,B,1000\nB,C,2000\nA,C,2000\n");
  scratch.write("uneven.csv", "From,To,Gbit/s\nA,B,999\nA,B,7\nB,A,3\nC,A,130\n");
  const SavedPlan found = plan("defaults", "spare links.csv --demands uneven.csv --iterations 5");
  const double traffic = total_volume(*found.instance) * *found.run.get<double>("unit");
  EXPECT_THAT(traffic, AllOf(testing::Ge(1139), testing::Le(1.01 * 1139)));
}

TEST_F(ByDefault, ASweepKeepsTheEquipmentOfItsFirstPoint) {
  ASSERT_EQ(run("defaults",
                "sweep groom tutorial.xlsx --capacity 100 --vary scale=1,8 --iterations 5 -o t.csv")
                .exit_code,
            0);
  std::vector<SavedPlan> plans;
  for (const auto& entry : std::filesystem::directory_iterator(scratch.path("t.plans")))
    plans.push_back(parse_plan(content_of(entry.path())));
  Notes notes;
  const Request request{read_instance(scratch.path("tutorial.xlsx"), notes), {{"capacity", 100}}};
  const Sweep done = sweep("groom", request, {{"scale", List{1, 8}}}, for_iterations(5), notes);
  EXPECT_THAT(to_html(done), HasSubstr("chose `wavelengths=32`"));
  std::ranges::copy(done.plans, std::back_inserter(plans));
  ASSERT_EQ(plans.size(), 4U);
  for (const SavedPlan& point : plans) {
    EXPECT_EQ(setting(point, "wavelengths"), 32);
    EXPECT_EQ(point.priorities->carried.value == point.priorities->offered,
              *point.run.get<double>("scale") == 1);
  }
}

TEST_F(ByDefault, ASweepCutsFlowsToSuitEachCapacity) {
  Notes notes;
  const Request request{read_instance(project_file("data/tutorial.xlsx"), notes),
                        {{"wavelengths", 96}}};
  for (const SavedPlan& point :
       sweep("groom", request, {{"capacity", List{100, 40}}}, for_iterations(5), notes).plans)
    EXPECT_EQ(point.priorities->carried.value, point.priorities->offered);
}

TEST_F(ByDefault, AWhatIfKeepsTheEquipmentOrSaysThatItDiffers) {
  const std::string words = "groom tutorial.xlsx --capacity 100 --iterations 2 ";
  const SavedPlan today = plan("defaults", words);
  scratch.write("today.json", to_json(today));
  const SavedPlan same = plan("defaults", words + "--scale 3 --warm-start today.json");
  EXPECT_EQ(setting(same, "wavelengths"), 32);
  EXPECT_THAT(to_html(today, same), Not(HasSubstr("chose different settings")));
  EXPECT_THAT(to_html(today, plan("defaults", words + "--scale 3")),
              HasSubstr("not for the same equipment: `wavelengths` (32 and 96)"));
}

TEST_F(ByDefault, WarningsAndAssumptionsStandAtTheTopOfWhatIsPassedOn) {
  const SavedPlan found = plan("defaults", ten_gig + " --reach-km 50 --quiet --xlsx plan.xlsx");
  EXPECT_THAT(found.notes->warnings, Contains(HasSubstr("longer than the reach")));
  EXPECT_THAT(found.notes->assumptions,
              AllOf(Contains(HasSubstr("chose `rates=")), Contains(HasSubstr("ten-gig.csv"))));
  const std::string page = to_html(found);
  const std::string sheet = sheet_of("plan.xlsx");
  for (const char* const note : {"longer than the reach", "chose `rates="}) {
    EXPECT_LT(page.find(note), page.find("<main>"));
    EXPECT_LT(sheet.find(note), sheet.find("objective"));
  }
}

TEST_F(ByDefault, AWorkbookKeepsNamesThatLookLikeItsEscapes) {
  scratch.write("odd.csv", "From,To\nNew_x0020_York,core_xconn_1\ncore_xconn_1,a\uFFFEb\n");
  ASSERT_EQ(run("exports", "rwa odd.csv --traffic uniform --scale 0.1 -o x.XLSX").exit_code, 0);
  EXPECT_THAT(sheet_of("x.XLSX", 2),
              AllOf(HasSubstr(">New_x005F_x0020_York<"), HasSubstr(">core_xconn_1<"),
                    HasSubstr(">a_xFFFE_b<"), Not(HasSubstr("\uFFFE"))));
}

TEST_F(ByDefault, TheOutputGoesByItsEnding) {
  const std::string words = "groom tutorial.xlsx --iterations 1 -o ";
  for (const auto& [name, start] : {std::pair("p.xlsx", "PK"),
                                    {"p.html", "<!DOCTYPE html>"},
                                    {"p.geojson", "{\n \"type\": \"FeatureCollection\""}}) {
    ASSERT_EQ(run("defaults", words + name).exit_code, 0);
    EXPECT_THAT(file(name), testing::StartsWith(start));
  }
  for (const std::string& refused : {words + "p.csv", words + "p.kml", ten_gig + " -o q.geojson",
                                     std::string("convert tutorial.xlsx -o i.xlsx")})
    EXPECT_EQ(run("defaults", refused).exit_code, 2) << refused;
}

TEST_F(ByDefault, AFolderHoldsOnlyTheLastPlansTablesAndOtherFiles) {
  ASSERT_EQ(
      run("defaults", "groom tutorial.xlsx --iterations 1 --reach-km 100 --csv out").exit_code, 0);
  scratch.write("out/modes.csv", "mine");
  ASSERT_EQ(run("defaults", "spare tutorial.xlsx --iterations 1 --csv out").exit_code, 0);
  std::vector<std::string> names;
  for (const auto& entry : std::filesystem::directory_iterator(scratch.path("out")))
    names.push_back(entry.path().stem());
  EXPECT_THAT(names,
              testing::UnorderedElementsAre("summary", "nodes", "links", "demands", "modes"));
  EXPECT_EQ(run("defaults", "flexgrid tutorial.xlsx --csv out").exit_code, 2);
  EXPECT_EQ(file("out/modes.csv"), "mine");
}

TEST_F(ByDefault, AMapIsCutAtLongitude180) {
  scratch.write("pacific.json", R"({"nodes": [{"id": "A", "lon": 170, "lat": 10},
      {"id": "B", "lon": -150, "lat": 30}], "links": [{"source": "A", "target": "B"}],
      "demands": [{"source": "A", "target": "B", "value": 1}]})");
  const Value map = io::parse_json(to_geojson(plan("defaults", "rwa pacific.json")));
  EXPECT_EQ(Record(map, "").records("features").back().value("geometry"),
            io::parse_json(R"({"type": "MultiLineString",
                "coordinates": [[[170, 10], [180, 15]], [[-180, 15], [-150, 30]]]})"));
}

TEST_F(ByDefault, AHangupKeepsThePlan) {
  const Finished ended = run_command({"groom", project_file("data/groom-nsfnet13.json"), "--gap",
                                      "0", "--time-limit", "3000", "-o", "-"},
                                     SIGHUP);
  ASSERT_EQ(ended.exit_code, 0);
  EXPECT_EQ(*parse_plan(ended.out).run.find("stopped_by"), "interrupt");
}

TEST_F(ByDefault, ThousandsOfParallelLightpathsAreFilled) {
  for (const auto& [words, lightpaths] : {std::pair("million.json --wavelengths 4096", 4096),
                                          {"fibres16.json --wavelengths 96", 16 * 96}}) {
    EXPECT_EQ(plan("many-parallel",
                   fmt::format("groom {} --capacity 100 --iterations 1 --time-limit 500", words))
                  .objective,
              100 * lightpaths);
  }
}

TEST_F(ByDefault, GroomCarriesEverythingOnSndlibOrNamesAFullLimit) {
  REQUIRE_EXTERNAL_DATA();
  for (const auto& entry : std::filesystem::directory_iterator(*external_file("data/sndlib"))) {
    if (entry.path().extension() != ".txt") continue;
    Notes notes;
    const Instance network = read_instance(entry.path(), notes);
    const double mean = total_volume(network) / static_cast<double>(network.demands.size());
    for (const double times : {10, 100}) {
      const Result result =
          solve("groom", {network, {{"capacity", times * mean}, {"wavelengths", 96}}},
                for_iterations(0), notes);
      if (result.plan.priorities->carried.value == result.plan.priorities->offered) continue;
      EXPECT_THAT(result.summary,
                  Contains(AllOf(HasSubstr("Full"), testing::ContainsRegex("9[2-6] of 96"))))
          << entry.path();
    }
  }
}

}  // namespace
}  // namespace lambdaplan::test
