// What a planner's files say of services and links, and what becomes of it.
#include <set>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "lambdaplan/models.hpp"
#include "schema/models/flexgrid.hpp"
#include "tests/support/files.hpp"
#include "tests/support/solved.hpp"

namespace lambdaplan::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::string_view one_span = "From,To,Length (km)\nA,B,100\n";
constexpr std::string_view ring_with_a_planned_chord =
    "From,To,Length (km),Installed capacity (Gbit/s),Status,SRLG\n"
    "A,B,100,100,in service,duct1\nB,C,100,100,in service,duct2\nC,D,100,100,in service,duct3\n"
    "D,A,900,100,in service,duct4\nA,C,50,0,planned,duct1\n";

Instance services_on(std::string_view links, std::string_view demands) {
  return outline(links, {{"optical", true}}, "", demands).instance;
}

struct Planned {
  explicit Planned(const Instance& instance, Fields settings = {}) {
    settings.set("certificate", true);
    result = solve("flexgrid", {instance, settings}, for_iterations(40), notes);
    for (const std::string& line : result.summary) summary += line + '\n';
  }

  [[nodiscard]] const List& list(std::string_view name) const {
    return *result.plan.decisions.get<List>(name);
  }
  [[nodiscard]] const Instance& instance() const { return *result.plan.instance; }
  [[nodiscard]] std::size_t transceivers() const { return 2 * list("lightpaths").size(); }

  Notes notes;
  Result result;
  std::string summary;
};

TEST(OppositeDemands, ShareLightpathsSizedForTheLarger) {
  const Instance equal = services_on(one_span, "From,To,Gbit/s\nA,B,100\nB,A,100\n");
  EXPECT_EQ(Planned(equal).transceivers(), 2);
  EXPECT_EQ(Planned(equal, {{"bidirectional", false}}).transceivers(), 4);
  const Planned several(
      services_on(one_span, "From,To,Gbit/s\nA,B,100\nA,B,700\nB,A,800\nB,A,50\nB,A,10\n"));
  const std::vector<Demand>& demands = several.instance().demands;
  EXPECT_THAT(ids_of(demands), ElementsAre("D0", "D2", "D4"));
  EXPECT_EQ(key::opposite.text(demands[0].fields), "D3");
  EXPECT_EQ(key::value.number(demands[1].fields), 800);
  EXPECT_EQ(Planned(several.instance()).instance().demands, demands);
}

TEST(OppositeDemands, OfAMatrixShareThemOnANetworkInOurOwnFormat) {
  constexpr std::string_view network = R"({"nodes": [{"id": "A"}, {"id": "B"}],
    "links": [{"source": "A", "target": "B"}],
    "demands": [{"source": "A", "target": "B", "value": 1}, {"source": "B", "target": "A", "value": 1}],
    "flexgrid": {"modes": [{"id": "M", "rate": 100, "slots": 1, "cost": 1}]}})";
  EXPECT_EQ(Planned(services_on(network, ",A,B\nA,0,150\nB,100,0\n")).transceivers(), 4);
  EXPECT_EQ(Planned(services_on(network, "")).instance().demands.size(), 2);
}

TEST(OppositeDemands, StayApartIfTheyAreServicesOfTheirOwn) {
  for (const char* const table : {"From,To,Gbit/s,Bidirectional\nA,B,100,yes\nB,A,100,yes\n",
                                  "From,To,Gbit/s,max_ms\nA,B,100,3\nB,A,100,\n"})
    EXPECT_EQ(Planned(services_on(one_span, table)).transceivers(), 4);
}

TEST(OppositeDemands, HalveTheTransceiversOfTheTutorial) {
  const Outline tutorial(
      {.network = project_file("data/tutorial.xlsx"), .settings = {{"optical", true}}});
  EXPECT_EQ(Planned(tutorial.instance, {{"protection", "link"}}).transceivers(), 264);
}

TEST(Services, KeepTheirNamesProtectionAndDelayOnLinksInService) {
  const auto planned_within = [](double ms) {
    return Planned(services_on(ring_with_a_planned_chord,
                               fmt::format("Service,From,To,Gbit/s,Protection,Max latency (ms)\n"
                                           "bank,A,C,400,1+1,{}\ntv,B,D,100,none,\n",
                                           ms)));
  };
  // The way round over D has 1,000 km.
  const Planned both = planned_within(4.9);
  EXPECT_THAT(ids_of(both.instance().demands), ElementsAre("bank", "tv"));
  EXPECT_THAT(ids_of(both.instance().links), ElementsAre("L0", "L1", "L2", "L3"));
  EXPECT_THAT(both.notes.remarks, Contains(HasSubstr(R"(1 link whose "status" is "planned")")));
  EXPECT_EQ(both.list("routes").size(), 3);
  for (const double ms : {2.0, 4.89}) {
    EXPECT_EQ(planned_within(ms).list("blocked"),
              List{Value(Fields{{"demand", "bank"}, {"reason", "no disjoint pair"}})});
  }
}

TEST(Services, AreReadInAPlannersWords) {
  const auto field_of = [](std::string_view heading, std::string_view cell, std::string_view name) {
    const Instance instance =
        services_on(one_span, fmt::format("From,To,Gbit/s,{}\nA,B,100,{}\n", heading, cell));
    const Value* const value = instance.demands[0].fields.find(name);
    return value != nullptr ? *value : Value();
  };
  for (const char* const word : {"1+1", "1:1", "Yes", "protected", "LINK"})
    EXPECT_EQ(field_of("Protection type", word, "protection"), Value("link")) << word;
  for (const char* const word : {"1+0", "no", "Unprotected", "None", "-"})
    EXPECT_EQ(field_of("Protected", word, "protection"), Value("none")) << word;
  EXPECT_EQ(field_of("Protection", "node-disjoint", "protection"), Value("node"));
  EXPECT_EQ(field_of("Delay limit (µs)", "2500", "max_ms"), Value(2.5));
  EXPECT_EQ(field_of("Latency", "0.004 s", "max_ms"), Value(4));
  EXPECT_EQ(field_of("Max RTT (ms)", "10 ms", "max_ms"), Value(5));
  EXPECT_EQ(field_of("Max length (m)", "90000", "max_km"), Value(90));
  EXPECT_THAT(refusal([&] { field_of("Protection", "gold", ""); }),
              AllOf(HasSubstr("line 2"), HasSubstr(R"("gold")")));
  EXPECT_THAT(refusal([&] { field_of("Max latency", "low", ""); }), HasSubstr(R"("low")"));
  EXPECT_THAT(
      ids_of(services_on(one_span, "Service,From,To,Gbit/s\nbank,A,B,1\nbank,B,A,1\n").demands),
      ElementsAre("bank", "bank (2)"));
}

TEST(LinkStatus, CountsInEveryModel) {
  for (const std::string& model : model_names()) {
    Instance instance =
        parse_instance(content_of(project_file("tests/format1/" + model + ".json")));
    // A mesh that lists no links has all that are in range.
    for (int node = 1; instance.links.size() + 1 < instance.nodes.size() && model == "wireless";
         ++node)
      instance.links.push_back({fmt::format("L{}", node), node - 1, node, {}});
    const Demand& first = instance.demands.front();
    instance.links.push_back(
        {"future", first.source, first.target, {{"status", "Under construction"}}});
    Notes notes;
    const SavedPlan plan = solve(model, {instance}, for_iterations(2), notes).plan;
    EXPECT_THAT(ids_of(plan.instance->links), testing::Not(Contains("future"))) << model;
    instance.links.back().fields.set("status", "amber");
    EXPECT_THAT(refusal([&] { solve(model, {instance}, for_iterations(2), notes); }),
                HasSubstr(R"(link "future" has the unknown "status" "amber")"));
  }
}

TEST(LinkStatus, IsTheWorseOfTwoDirections) {
  const Planned planned(services_on(
      "From,To,km,Link status\nA,B,9,up\nB,A,9,down\nA,C,9,up\nC,A,9,up\nB,C,9,up\nC,B,9,active\n",
      "From,To,Gbit/s\nA,B,100\n"));
  EXPECT_THAT(ids_of(planned.instance().links), ElementsAre("L2", "L4"));
}

/// Two triangles, which the link C-D joins.
constexpr std::string_view bow_tie =
    "id,From,To,km\nAB,A,B,50\nBC,B,C,50\nCA,C,A,50\nCD,C,D,50\nDE,D,E,50\nEF,E,F,50\nFD,F,D,50\n";

TEST(Bridges, AreNamedWhereTheyBlockProtection) {
  Instance instance = services_on(bow_tie, "From,To,Gbit/s\nA,F,100\nA,B,100\n");
  const Planned by_link(instance, {{"protection", "link"}});
  EXPECT_EQ(by_link.list("cuts"), List{Value(Fields{{"link", "CD"}})});
  EXPECT_THAT(by_link.summary, testing::ContainsRegex("Bridges +no way around C.+D"));
  EXPECT_THAT(by_link.notes.warnings, Contains(HasSubstr("`protection=partial`")));
  EXPECT_EQ(Planned(instance, {{"protection", "node"}}).list("cuts").size(), 3);
  instance.origin.clear();
  EXPECT_THAT(
      *Planned(instance, {{"protection", "link"}}).result.plan.decisions.get<std::string>("reason"),
      HasSubstr(R"(every route uses link "C)"));
}

TEST(Bridges, AreAllThatPartialProtectionShares) {
  const Planned partial(services_on(bow_tie, "From,To,Gbit/s\nA,F,100\n"),
                        {{"protection", "partial"}});
  EXPECT_EQ(partial.result.plan.status, Status::optimal);
  std::multiset<std::string> links;
  for (const Value& lightpath : partial.list("lightpaths")) {
    for (const Value& link : *lightpath.get<Fields>()->get<List>("links"))
      links.insert(as_text(link));
  }
  EXPECT_THAT(links, ElementsAre("AB", "BC", "CA", "CD", "CD", "DE", "EF", "FD"));
  EXPECT_THAT(partial.summary, testing::ContainsRegex("Shared.*\n.*C.+D"));
}

TEST(ComputedValues, FollowALengthWhileGivenOnesStay) {
  const auto snr_of = [](const Planned& planned) {
    return *planned.instance().links[0].fields.get<Fields>("snr_db");
  };
  const std::string_view demands = "From,To,Gbit/s\nA,B,800\n";
  const Planned near(services_on(one_span, demands));
  const Planned far(services_on("From,To,Length (km)\nA,B,700\n", demands));
  Instance edited = parse_instance(to_json(near.instance()));
  edited.links[0].fields.set("length_km", 700);
  EXPECT_EQ(snr_of(Planned(edited)), snr_of(far));
  EXPECT_EQ(Planned(edited).list("lightpaths"), far.list("lightpaths"));

  Fields measured = snr_of(near);
  measured.set("100G-32", 13);
  edited.links[0].fields.set("snr_db", measured);
  const Fields mixed = snr_of(Planned(edited));
  EXPECT_EQ(*mixed.find("100G-32"), Value(13));
  EXPECT_EQ(*mixed.find("800G-118"), *snr_of(far).find("800G-118"));
  // As the last release saved it.
  edited.links[0].fields.erase("computed");
  EXPECT_EQ(snr_of(Planned(edited)), measured);
}

TEST(ComputedValues, FollowTheModesAndTheEquipment) {
  const Instance fresh = services_on(one_span, "From,To,Gbit/s\nA,B,100\n");
  const Fields mode{{"id", "M"}, {"rate", 100}, {"slots", 5}, {"cost", 1}, {"snr_db", 9}};
  const Planned first(fresh);
  EXPECT_EQ(Planned(first.instance(), {{"modes", List{mode}}}).instance().links,
            Planned(fresh, {{"modes", List{mode}}}).instance().links);

  const Scratch scratch;
  const auto equipped = [&](const Instance& instance) {
    return Planned(Outline({.network = scratch.write("network.json", to_json(instance)),
                            .equipment = {project_file("data/gnpy/equipment.json")}})
                       .instance)
        .instance();
  };
  const auto margin_of = [](const Instance& instance) {
    return key::margin_db.number(key::flexgrid.section(instance));
  };
  EXPECT_EQ(equipped(first.instance()).links, equipped(fresh).links);
  EXPECT_EQ(margin_of(equipped(first.instance())), margin_of(equipped(fresh)));
  EXPECT_EQ(margin_of(equipped(Planned(first.instance(), {{"margin_db", 2}}).instance())), 2);
}

TEST(ComputedValues, FollowANodeThatMoves) {
  Instance instance = outline("From,To,km\nA,B,\nB,C,120\n", {},
                              "id,lon,lat\nA,10,0\nB,11,0\nC,12,0\n", "From,To,Gbit/s\nA,C,100\n")
                          .instance;
  instance.nodes[1].fields.set("lon", 12);
  for (const Instance& moved : {Planned(instance).instance(), parse_instance(to_json(instance))}) {
    EXPECT_NEAR(key::length_km.number(moved.links[0].fields), 222.39, 0.01);
    EXPECT_EQ(key::length_km.number(moved.links[1].fields), 120);
  }
}

TEST(ComputedValues, DoNotIgnoreALengthThatLeavesGnpysFibresBehind) {
  Instance instance = Outline({.network = project_file("data/gnpy/network.json"),
                               .demands = {project_file("data/gnpy/requests.json")},
                               .settings = {{"optical", true}}})
                          .instance;
  instance.links[0].fields.set("length_km", 7000);
  EXPECT_THAT(refusal([&] { Planned{instance}; }), HasSubstr("of 7000, but its fibres from GNPy"));
}

// The link has room for one lightpath, so the small demand must take the long way round.
TEST(CarryFirst, CarriesWhatDoesNotPayAndCountsOnlyWhatIsBought) {
  const Instance instance =
      services_on("From,To,km,slots,channel_cost\nA,B,9,4,0\nA,C,9,4,500\nC,B,9,4,500\n",
                  "From,To,Gbit/s\nA,B,200\nA,B,2\nA,B,1\n");
  const Planned planned(instance);
  EXPECT_EQ(planned.result.plan.status, Status::optimal);
  const auto& [offered, carried, cost] = planned.result.plan.priorities.value();
  EXPECT_EQ(offered, 203);
  EXPECT_EQ(carried, (Bounded{202, 202}));
  EXPECT_DOUBLE_EQ(cost.value, 1002.4);
  EXPECT_THAT(planned.summary, testing::ContainsRegex("202 of 203 Gbit/s.*\n *Cost +1002.4;"));
  EXPECT_EQ(Planned(planned.instance()).result.plan.priorities, planned.result.plan.priorities);
  const Planned priced(planned.instance(), {{"blocking_cost", 1}});
  EXPECT_FALSE(priced.result.plan.priorities);
  EXPECT_DOUBLE_EQ(*priced.result.plan.objective, 4.2);
}

TEST(CarryFirst, HoldsItsBlockingCostForPlansThatAreCompared) {
  const Instance instance = services_on(one_span, "From,To,Gbit/s\nA,B,100\n");
  const Planned first(instance);
  Notes notes;
  const SavedPlan second = solve("flexgrid",
                                 {.instance = instance,
                                  .settings = {{"scale", 50}},
                                  .notes = {.held = first.notes.chosen}},
                                 for_iterations(1), notes)
                               .plan;
  EXPECT_EQ(key::flexgrid.section(*second.instance), key::flexgrid.section(first.instance()));
}

TEST(CarryFirst, CertifiesBothBounds) {
  const Planned planned(
      services_on("From,To,km,slots\nA,B,9,8\n", "From,To,Gbit/s,count\nA,B,200,3\n"));
  const Fields& certificate = *planned.result.plan.decisions.get<Fields>("certificate");
  for (const auto& [part, proven, forged] :
       {std::tuple("carried", 400.0, 399.0), {"cost", 2.4, 2.41}}) {
    Fields proof = *certificate.get<Fields>(part);
    EXPECT_NEAR(*proof.get<double>("bound"), proven, 0.1 * proven);
    proof.set("bound", forged);
    Fields changed = certificate;
    changed.set(part, proof);
    SavedPlan plan = planned.result.plan;
    plan.decisions.set("certificate", changed);
    EXPECT_THAT(verify(plan), ElementsAre(HasSubstr("prove only")));
  }
}

TEST(CarryFirst, BlocksNothingOnGermany50) {
  const std::optional<std::string> file = external_file("data/sndlib/germany50.txt");
  if (!file) GTEST_SKIP() << "LAMBDAPLAN_DATA is not set";
  const Planned planned(Outline({.network = *file}).instance,
                        {{"scale", 29}, {"protection", "link"}});
  EXPECT_THAT(planned.list("blocked"), IsEmpty());
  EXPECT_EQ(planned.result.plan.objective, planned.result.plan.priorities->cost.value);
}

TEST(LargeServices, HaveThousandsOfParallelLightpaths) {
  const Instance instance =
      services_on("From,To,km,fibers,slots\nA,B,9,8,4096\n", "From,To,Gbit/s\nA,B,1600000\n");
  Notes notes;
  const SavedPlan plan =
      solve("flexgrid", {instance, {{"certificate", true}}}, for_iterations(1), notes).plan;
  EXPECT_EQ(plan.status, Status::optimal);
  EXPECT_EQ(plan.decisions.get<List>("lightpaths")->size(), 2000);
}

TEST(LargeServices, AreNotSearchedForOnceTheRunIsInterrupted) {
  const std::atomic<bool> interrupt = true;
  Context context = for_iterations(40);
  context.stop.interrupt = &interrupt;
  Notes notes;
  const Instance instance = services_on(one_span, "From,To,Gbit/s\nA,B,100\n");
  EXPECT_EQ(*solve("flexgrid", {instance, {{"certificate", true}}}, context, notes)
                 .plan.decisions.get<List>("blocked"),
            List{Value(Fields{{"demand", "D0"}, {"reason", "time limit"}})});
}

// Too large for the exact model. The cheap mode has room for 8 of the 24 services on each of two
// parallel links.
TEST(TuningRanges, AreKeptAndFilled) {
  std::string demands = "From,To,Gbit/s,count\n";
  std::string links = "From,To,km\n";
  for (int node = 0; node < 30; ++node) {
    for (const int step : {1, 1, 7}) links += fmt::format("N{},N{},9\n", node, (node + step) % 30);
    demands += fmt::format("N{},N{},100,24\n", node, (node + 1) % 30);
  }
  const Fields low{{"id", "low"}, {"rate", 100},     {"slots", 2},
                   {"cost", 1},   {"first_slot", 3}, {"last_slot", 18}};
  const Fields high{{"id", "high"}, {"rate", 100},       {"slots", 2},
                    {"cost", 2},    {"first_slot", 300}, {"last_slot", 331}};
  Instance instance = services_on(links, demands);
  instance.settings["flexgrid"].set("blocking_cost", 1);
  const Planned fitted(instance, {{"modes", List{low, high}}, {"method", "first-fit"}});
  const Planned best(instance, {{"modes", List{low, high}}});
  EXPECT_THAT(fitted.list("blocked"), IsEmpty());
  EXPECT_THAT(best.list("blocked"), IsEmpty());
  EXPECT_EQ(fitted.result.plan.objective, 30 * (8 * 2 + 16 * 4));
  EXPECT_LE(best.result.plan.objective, 30 * (16 * 2 + 8 * 4));
  Fields narrow = low;
  narrow.set("last_slot", 3);
  EXPECT_THAT(refusal([&] {
                Planned(instance, {{"modes", List{narrow}}});
              }),
              HasSubstr(R"(mode "low")"));
}

}  // namespace
}  // namespace lambdaplan::test
