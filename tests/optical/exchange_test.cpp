// GNPy's equipment and requests in and out, and flexgrid's fields in other files.
#include "base/text.hpp"
#include "io/syntax/json.hpp"
#include "lambdaplan/flexgrid.hpp"
#include "lambdaplan/models.hpp"
#include "lambdaplan/verify.hpp"
#include "optical/line_system.hpp"
#include "schema/models/flexgrid.hpp"
#include "schema/record.hpp"
#include "tests/support/command.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan {
namespace {

using test::Outline;
using testing::HasSubstr;

std::string gnpy_sample(const std::string& name) {
  return test::project_file("data/gnpy/" + name + ".json");
}

/// The three sample files, of which one has a change.
Outline gnpy_files(const std::string& changed = "", std::string_view from = "",
                   std::string_view to = "") {
  const test::Scratch scratch;
  const auto file = [&](const std::string& name) {
    if (name != changed) return gnpy_sample(name);
    return scratch.write(name + ".json",
                         test::replaced(test::content_of(gnpy_sample(name)), from, to));
  };
  return Outline({.network = file("network"),
                  .demands = {file("requests")},
                  .equipment = {file("equipment")}});
}

std::string field_of(const Connection& element, std::string_view name) {
  return element.fields.contains(name) ? as_text(*element.fields.find(name)) : "none";
}

std::vector<Record> modes_of(const Instance& instance) {
  return Record(key::flexgrid.section(instance), "").records("modes");
}

SavedPlan first_fit_plan(const Instance& instance, Fields settings = {}) {
  Notes notes;
  settings.set("method", "first-fit");
  return solve("flexgrid", {instance, settings}, {.stop = {.iterations = 5}}, notes).plan;
}

TEST(GnpyIn, TakesModesHopsAndDisjunctions) {
  const Outline read = gnpy_files();
  const std::vector<Demand>& demands = read.instance.demands;
  ASSERT_EQ(demands.size(), 6);
  EXPECT_EQ(field_of(demands[0], "modes"), "Heron 100G in 75 GHz,Heron 200G in 75 GHz,Heron 400G");
  EXPECT_EQ(field_of(demands[3], "modes"), "Heron 100G");
  EXPECT_EQ(field_of(demands[3], "via"), "roadm Corra");
  EXPECT_EQ(field_of(demands[0], "diverse"), "none");
  EXPECT_EQ(field_of(demands[1], "diverse"), "synchronization 1");
  EXPECT_EQ(field_of(demands[2], "diverse"), "synchronization 1");
  EXPECT_EQ(key::margin_db.number(key::flexgrid.section(read.instance)), 1.6);
  const Record fastest = modes_of(read.instance)[2];
  EXPECT_EQ(fastest.number("slots"), 6);
  EXPECT_EQ(fastest.number("power_db"), 1.5);
  EXPECT_NEAR(fastest.number("terminal_snr_db"), 33.876, 1e-3);
  EXPECT_EQ(read.warnings, "");
  Notes notes;
  EXPECT_EQ(test::parse_instance(to_json(read.instance), notes), read.instance);
  EXPECT_THAT(notes.warnings, testing::IsEmpty());
}

TEST(GnpyIn, TakesASpanForTheEndsOfItsLine) {
  const Outline read = gnpy_files("requests", "roadm Corra", "Arvel-Eskel_(1/13)");
  EXPECT_EQ(field_of(read.instance.demands[3], "via"), "roadm Arvel,roadm Eskel");
}

TEST(GnpyIn, JoinsDisjunctionsThatOverlap) {
  const Outline read =
      gnpy_files("requests", R"("standby"]}})",
                 R"("standby"]}}, {"svec": {"request-id-number": ["standby", "far"]}})");
  EXPECT_EQ(field_of(read.instance.demands[4], "diverse"),
            field_of(read.instance.demands[1], "diverse"));
  EXPECT_THAT(read.warnings, HasSubstr("share requests"));
}

TEST(GnpyIn, TurnsPenaltiesIntoReach) {
  const Outline read = gnpy_files("equipment", R"("OSNR": 23,)", R"("OSNR": 23, "penalties": [
      {"chromatic_dispersion": 17000, "penalty_value": 0.5}, {"pdl": 2, "penalty_value": 1}],)");
  EXPECT_NEAR(modes_of(read.instance)[2].number("reach_km"), 1000, 1);
  EXPECT_EQ(modes_of(read.instance)[2].number("snr_db"), 23.5);
  EXPECT_EQ(read.warnings, "") << "these ROADMs leave polarisation alone";
}

TEST(GnpyIn, NamesTheFileAndTheFault) {
  const auto expect = [](const std::string& file, std::string_view from, std::string_view to,
                         const char* cause) {
    EXPECT_THAT(test::refusal([&] { gnpy_files(file, from, to); }),
                testing::AllOf(HasSubstr(file + ".json: "), HasSubstr(cause)));
  };
  expect("requests", "Heron", "Egret", R"(no transceiver "Egret", but "Heron")");
  expect("requests", R"("100G")", R"("300G")", R"(no mode "300G")");
  expect("requests", "75000000000", "25000000000", "needs 50 GHz");
  expect("requests", "roadm Corra", "roadm Zed", R"(no element "roadm Zed")");
  expect("requests", R"("standby"])", R"("spare"])", R"(unknown request "spare")");
  expect("requests", "route-include-ero", "route-exclude-ero",
         R"("explicit-route-usage" excludes)");
  expect("network", "Shifted", "Hollow", R"(has no type "Hollow")");
  expect("equipment", R"("nf_min": 6.2, )", "", R"(Edfa[0]: "nf_min" is missing)");
  expect("equipment", "fixed_gain", "magic", R"(unknown "type_def" "magic")");
  EXPECT_THAT(test::refusal([] { gnpy_files("equipment", R"("OSNR": 23)", R"("OSNR": "high")"); }),
              HasSubstr(R"(the equipment's mode "Heron 400G": "OSNR" must be a number)"));
  EXPECT_THAT(
      test::refusal([] {
        Outline({.network = gnpy_sample("network"), .equipment = {gnpy_sample("requests")}});
      }),
      HasSubstr("no equipment file"));
}

// The ROADMs put out -19 dBm, but this one drops at -25.
TEST(GnpyIn, KeepsAModeFromTheSiteWhereItIsNotReceived) {
  const test::Scratch scratch;
  const auto file = [](const std::string& name) {
    return test::project_file("tests/wrong-results/gnpy/rx_power/" + name + ".json");
  };
  const auto changed = [&](const std::string& name, std::string_view from, std::string_view to) {
    return scratch.write(name, test::replaced(test::content_of(file(name)), from, to));
  };
  const Instance instance =
      Outline({.network = changed(
                   "network", R"("uid": "roadm C")",
                   R"("uid": "roadm C", "params": {"per_degree_pch_out_db": {"trx C": -25}})"),
               .demands = {file("requests")},
               .equipment = {changed("equipment", "-14", "-22")}})
          .instance;
  EXPECT_THAT(field_of(instance.demands[0], "modes"), testing::EndsWith("m7,Heron m8"));
  EXPECT_THAT(field_of(instance.demands[1], "modes"), testing::EndsWith("m7"));
  EXPECT_FALSE(key::regenerates.truth(instance.nodes[2].fields));
}

TEST(GnpyIn, TakesTheHighestMarginOfAnyTransceiver) {
  const Outline read = gnpy_files("network", R"("type": "Transceiver")",
                                  R"("type": "Transceiver", "params": {"system_margin": 4})");
  EXPECT_EQ(key::margin_db.number(key::flexgrid.section(read.instance)), 4.1);
}

TEST(GnpyIn, BlocksARequestWhoseSlotLiesOutsideTheBand) {
  const Outline read =
      gnpy_files("requests", R"("trx_mode": "100G")",
                 R"("trx_mode": "100G", "effective-freq-slot": [{"N": -400, "M": 4}])");
  EXPECT_THAT(read.warnings, HasSubstr("outside the band"));
  EXPECT_EQ(first_fit_plan(read.instance).decisions.get<List>("blocked")->size(), 1);
}

TEST(GnpyIn, KeepsOnlyTheModesThatMayBeUsed) {
  const test::Scratch scratch;
  List modes;
  for (int mode = 0; mode < 70; ++mode) {
    modes.emplace_back(Fields{{"format", mode},
                              {"baud_rate", 3e10},
                              {"OSNR", 12},
                              {"bit_rate", 1e11},
                              {"min_spacing", 5e10}});
  }
  const Fields many{{"type_variety", "Many"}, {"mode", modes}};
  Sources sources{
      .network = gnpy_sample("network"),
      .equipment = {
          gnpy_sample("equipment"),
          scratch.write("extra", io::format_json(Fields{{"Transceiver", List{Value(many)}}}))}};
  EXPECT_THAT(test::refusal([&] { (void)Outline(sources); }), HasSubstr("73 modes"));
  sources.demands = {gnpy_sample("requests")};
  EXPECT_EQ(modes_of(Outline(sources).instance).size(), 4);
  sources.demands = {
      scratch.write("table", "from,to,value,modes\ntrx Arvel,trx Corra,1,Many 7|Heron 100G\n")};
  EXPECT_EQ(modes_of(Outline(sources).instance).size(), 2);
}

TEST(GnpyIn, IsAsBeforeForOtherModels) {
  const Outline read({.network = gnpy_sample("network"), .demands = {gnpy_sample("requests")}});
  EXPECT_EQ(read.instance.demands.size(), 12);
  EXPECT_EQ(read.instance.links[0].fields, (Fields{{"length_km", 35}}));
}

TEST(GnpyIn, ReadsThePublishedFiles) {
  REQUIRE_EXTERNAL_DATA();
  const auto file = [](const std::string& name) {
    return *test::external_file("data/gnpy/" + name + ".json");
  };
  const Instance mesh = Outline({.network = file("meshTopologyExampleV2"),
                                 .demands = {file("meshTopologyExampleV2_services")},
                                 .equipment = {file("eqpt_config"), file("extra_eqpt_config")}})
                            .instance;
  EXPECT_EQ(field_of(mesh.demands[1], "via"), "roadm Lannion_CAS,roadm Lorient_KMA");
  EXPECT_EQ(*first_fit_plan(mesh).decisions.get<List>("blocked"), List());
  const Outline sweden({.network = file("Sweden_OpenROADMv5_example_network"),
                        .equipment = {file("eqpt_config_openroadm_ver5")}});
  EXPECT_EQ(modes_of(sweden.instance).size(), 6);
  // It pays for dispersion and for PDL, and no route gathers enough PMD to matter.
  EXPECT_NEAR(modes_of(sweden.instance)[5].number("snr_db"), 24 + 0.5 + 2.5, 0.01);
  EXPECT_EQ(modes_of(sweden.instance)[5].number("max_pdl_db"), 4);
  EXPECT_EQ(sweden.warnings, "");
  const Outline yang(
      {.network = *test::external_file(
           "data/gnpy-yang/GNPy_yang_formatted-testTopology_auto_design_expected.json"),
       .settings = {{"optical", true}}});
  EXPECT_EQ(optical::LineSystem(yang.instance).slots, 384);
}

TEST(GnpyIn, LeadsToAPlanThatCarriesNearlyAllOfConus) {
  REQUIRE_EXTERNAL_DATA();
  const std::string folder = *test::external_file("data/gnpy/");
  const Instance instance = Outline({.network = folder + "CORONET_CONUS_Topology.json",
                                     .demands = {folder + "conus-services-200.json"},
                                     .equipment = {folder + "eqpt_config.json"}})
                                .instance;
  Notes notes;
  const SavedPlan plan = solve("flexgrid", {instance}, {.stop = {.time_limit = 30}}, notes).plan;
  const IdIndex demands(instance.demands);
  double carried = 0;
  for (const Record& route : Record(plan.decisions, "").records("routes"))
    carried +=
        key::value.number(instance.demands[route.lookup("demand", demands, "demand")].fields);
  EXPECT_GE(carried, 48'000);
}

TEST(Switches, TakeAValueAsAWordOfItsOwn) {
  const test::Finished run =
      test::run_command({"flexgrid", "--regenerates", "false", gnpy_sample("network"),
                         "--traffic=uniform", "--iterations=1", "-o", "-"});
  EXPECT_THAT(run.out, HasSubstr(R"("regenerates": false)"));
}

TEST(GnpyOut, GivesEachLightpathItsRouteAndSlot) {
  SavedPlan plan = first_fit_plan(gnpy_files().instance);
  plan.decisions.set("lightpaths",
                     io::parse_json(R"([{"source": "roadm Corra", "target": "roadm Arvel",
      "links": ["L3", "L0"], "mode": "Heron 100G in 75 GHz", "slot": 10}])"));
  const Value document = io::parse_json(to_gnpy_requests(plan));
  const Record request = Record(document, "").records("path-request").at(0);
  EXPECT_EQ(request.text("source"), "trx Corra");
  const Record bandwidth = request.record("path-constraints").record("te-bandwidth");
  EXPECT_EQ(bandwidth.text("trx_mode"), "100G");
  EXPECT_EQ(bandwidth.number("spacing"), 75e9);
  EXPECT_EQ(as_text(bandwidth.value("effective-freq-slot")), "-262:6");
  std::vector<std::string> hops;
  for (const Record& hop :
       request.record("explicit-route-objects").records("route-object-include-exclude"))
    hops.push_back(hop.record("num-unnum-hop").text("node-id"));
  EXPECT_THAT(hops, testing::ElementsAre("Corra-Brenn_(1/7)", "Brenn-Arvel"));
}

// Two services must take different links from A to B, which have room for one lightpath each.
TEST(GnpyOut, NeedsParallelLinksToShareTheirSlots) {
  const std::string folder = test::project_file("tests/wrong-results/gnpy/parallel/");
  const Instance instance = Outline({.network = folder + "network.json",
                                     .demands = {folder + "requests.json"},
                                     .equipment = {folder + "equipment.json"}})
                                .instance;
  const auto plan_with = [&](bool shares) {
    Notes notes;
    const Fields settings{
        {"slots", 6}, {"shared_slots", shares}, {"blocking_cost", 10}, {"certificate", true}};
    return solve("flexgrid", {instance, settings}, {.stop = {.iterations = 20}}, notes).plan;
  };
  const SavedPlan apart = plan_with(false);
  EXPECT_EQ(apart.decisions.get<List>("blocked")->size(), 0);
  EXPECT_THAT(test::refusal([&] { to_gnpy_requests(apart); }), HasSubstr("shared_slots"));
  const SavedPlan sharing = plan_with(true);
  EXPECT_EQ(sharing.decisions.get<List>("blocked")->size(), 1);
  EXPECT_EQ(sharing.status, Status::optimal);
  EXPECT_THAT(verify(sharing), testing::IsEmpty());
}

TEST(GnpyOut, RefusesBeforeSolvingWhatGnpyCannotJudge) {
  const test::Scratch scratch;
  const auto expect = [&](const std::string& network, const std::string& flag, int code,
                          const char* said) {
    const test::Finished run =
        test::run_command({"flexgrid", network, "--traffic=uniform", "--iterations=1", flag,
                           "--export-gnpy", scratch.path("out.json")});
    EXPECT_EQ(run.exit_code, code);
    EXPECT_THAT(run.err, HasSubstr(said));
    EXPECT_EQ(std::filesystem::exists(scratch.path("out.json")), code == 0);
  };
  expect(test::project_file("data/spreadsheet/links.csv"), "--quiet", 2,
         "not from a GNPy topology");
  expect(gnpy_sample("network"), "--bidirectional=false", 2, "both directions");
  expect(gnpy_sample("network"), "--slots=400", 2, "--slots 384");
  expect(gnpy_sample("network"), "--modes=x:100:4:1", 2, R"(mode "x" has no "snr_db")");
  expect(gnpy_sample("network"), "--quiet", 0, "--export-transceivers");
}

TEST(FlexgridFields, ComeFromAPlannersColumns) {
  for (const bool is_optical : {false, true}) {
    const Instance instance =
        test::outline(
            "from,to,km,SRLG,Slots,SNR "
            "dB\nA,B,9,north;bridge,96,25.5\nB,A,9,tunnel,80,27\nB,C,9,,,\nC,B,9,,,\n",
            {{"optical", is_optical}}, "",
            "from,to,Gbps,Protection,Via,Max km\nA,C,100,Link,B,500\n")
            .instance;
    ASSERT_EQ(instance.links.size(), 2);
    EXPECT_EQ(field_of(instance.links[0], "risks"), "north,bridge,tunnel");
    EXPECT_EQ(field_of(instance.links[0], "slots"), "80");
    EXPECT_EQ(field_of(instance.links[0], "snr_db"), "25.5");
    EXPECT_EQ(field_of(instance.demands[0], "protection"), "link");
    EXPECT_EQ(field_of(instance.demands[0], "via"), "B");
    EXPECT_EQ(field_of(instance.demands[0], "max_km"), "500");
  }
}

TEST(FlexgridFields, MayMeanSomethingElseToOtherModels) {
  constexpr std::string_view links = "from,to,km,slots\nA,B,9,-1\nB,C,9,4\n";
  constexpr std::string_view demands =
      "from,to,value,protection,Via,via\nA,B,1,none,x,y\nA,C,1,none,x,y\nB,C,1,gold,x,y\n";
  EXPECT_EQ(test::outline(links, {}, "", demands).instance.demands[0].fields,
            (Fields{{"value", 1}}));
  EXPECT_THAT(test::refusal([&] {
                test::outline(links, {{"optical", true}});
              }),
              HasSubstr(R"(line 2: "slots" must not be negative)"));
  const std::string text = R"({"nodes": [{"id": "A", "regenerates": "often"}, {"id": "B"}],
      "links": [{"source": "A", "target": "B", "risks": 3, "Slots": "many"}],
      "demands": [{"source": "A", "target": "B", "value": 1, "via": {}, "protection": true}],
      "flexgrid": "no"})";
  Notes notes;
  const Instance instance = test::parse_instance(text);
  EXPECT_EQ(field_of(instance.links[0], "Slots"), "many");
  EXPECT_EQ(solve("rwa", {instance}, {}, notes).plan.objective, 1);
  EXPECT_THAT(test::refusal([&] { flexgrid::Problem(instance, notes); }), HasSubstr("regenerates"));
}

}  // namespace
}  // namespace lambdaplan
