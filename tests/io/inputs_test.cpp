// What is right for each kind of file in tests/inputs, and the counts of published files.
#include <sstream>

#include "schema/demands.hpp"
#include "tests/support/command.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

std::string input(const std::string& name) { return project_file("tests/inputs/" + name); }

/// "folder/network nodes demands", where "-" stands for no file.
Sources sources_in(const std::string& root, const std::string& words, const Fields& settings = {}) {
  std::istringstream stream(words);
  std::string network;
  std::string nodes = "-";
  std::string demands;
  stream >> network >> nodes >> demands;
  const std::filesystem::path file = root + network;
  Sources sources{.network = file, .settings = settings};
  if (nodes != "-") sources.nodes = file.parent_path() / nodes;
  if (!demands.empty()) sources.demands = {file.parent_path() / demands};
  return sources;
}

Outline kind(const std::string& words, const Fields& settings = {}) {
  return Outline(sources_in(input(""), words, settings));
}

struct Right {
  std::string files;
  std::string links;
  std::string demands = {};
  std::string remark = {};
  /// If it is empty, there must be none.
  std::string warning = {};
};

void expect_right(const std::vector<Right>& all) {
  for (const Right& right : all) {
    SCOPED_TRACE(right.files);
    const Outline read = kind(right.files);
    EXPECT_EQ(read.links, right.links);
    EXPECT_EQ(read.demands, right.demands);
    EXPECT_THAT(read.remarks, HasSubstr(right.remark));
    EXPECT_THAT(read.warnings, HasSubstr(right.warning));
    EXPECT_EQ(read.warnings.empty(), right.warning.empty()) << read.warnings;
  }
}

const std::string two_links = "Arvel-Brenn 70, Brenn-Corra 85";
const std::string three_links = two_links + ", Corra-Arvel 110";
const std::string four_links = two_links + ", Corra-Dunmo 80, Dunmo-Arvel 65";
const std::string straight_links = "Arvel-Brenn 63.23, Brenn-Corra 67.466";

TEST(Inputs, InEachFormatGiveTheirNetwork) {
  const std::string drawn = "Arvel-Brenn 73.913, Brenn-Corra 67.466, Corra-Arvel 101.249";
  const std::string mesh = "Arvel-Brenn 0.198, Brenn-Corra 0.199";
  expect_right({
      {"format-edge-list/once.txt", three_links, "", "third column as km"},
      {"format-edge-list/counted.txt", "1-2 70, 2-3 85, 3-1 110"},
      {"format-edge-list/both-ways.txt", "0-1 70, 0-2 110, 1-2 85"},
      {"format-flex-net-sim/network.json", "0-1 70, 1-2 85, 2-0 110"},
      {"format-geojson/map.geojson", drawn},
      {"format-geojson/ofds.json", replaced(drawn, "67.466", "85")},
      {"format-gexf/network.gexf", three_links},
      {"format-kml/map.kml", drawn},
      {"format-kml/map.kmz", drawn},
      {"format-mesh-maps/meshviewer.json", mesh, "", R"(1 link of type "vpn")"},
      {"format-mesh-maps/netjson.json", mesh},
      {"format-pyntm/model.csv", straight_links, "Arvel>Corra 40, Corra>Brenn 25"},
      {"format-repetita/three.graph - three.demands", straight_links,
       "Arvel>Corra 400000, Corra>Brenn 250000"},
      {"format-terragraph/links.csv sites.csv", mesh},
      {"format-xlsx/plain.xlsx", replaced(three_links, "85", "85.5"),
       "Arvel>Corra 40, Brenn>Arvel 2.5"},
      {"format-xlsx/gnpy.xlsx", three_links, "", "Hut 1"},
      {"format-terragraph/links.csv ../format-xlsx/plain.xlsx ../format-xlsx/plain.xlsx",
       straight_links, "Arvel>Corra 40, Brenn>Arvel 2.5"},
      {"gnpy-sheets-as-csv/links.csv nodes.csv", three_links},
      {"gnpy-sheets-as-csv/links.csv",
       "Arvel-Brenn 70, Brenn-Hut 1 40, Hut 1-Corra 45, Corra-Arvel 110"},
      {"gnpy-yang-json/network.json - requests.json",
       "Arvel-Brenn 70, Arvel-Corra 110, Brenn-Corra 85", "Arvel>Corra 200"},
      {"distance-matrix-as-network/distances.csv",
       "Arvel-Brenn 70, Arvel-Dunmo 65, Brenn-Corra 85, Corra-Dunmo 80", "", "taken as km"},
      {"wrong-advice-in-refusals/hops.txt", "0-1, 1-2, 2-3, 3-0"},
      {"wrong-advice-in-refusals/old.xls", "Arvel-Brenn 70"},
  });
  EXPECT_EQ(kind("format-mesh-maps/meshviewer.json").nodes, "Arvel Brenn Corra");
}

TEST(Inputs, HaveTheirHeadingsAttributesAndUnitsUnderstood) {
  const std::string seven =
      "Arvel>Brenn 10, Arvel>Corra 20, Brenn>Arvel 5, Brenn>Dunmo 15, Corra>Brenn 30, Corra>Dunmo "
      "8, Dunmo>Arvel 12";
  expect_right({
      {"bare-node-link-distance/network.json", two_links},
      {"cytoscape-repeated-keys/network.graphml", two_links},
      {"foreign-attribute/role.graphml", "Arvel-Brenn 70", "", "", R"("role" is left out)"},
      {"foreign-attribute/role.json", "Arvel-Brenn 70", "", "", R"("role" is left out)"},
      {"foreign-attribute/node-capacity.graphml", "Arvel-Brenn 70", "", "",
       R"("capacity" is left out)"},
      {"foreign-attribute/links.csv nodes.csv", "Arvel-Brenn 70", "", "", R"("role" is left out)"},
      {"gml-quoted-number/network.gml", replaced(three_links, "85", "85.5")},
      {"gml-values/entity.gml - demands.csv", "Mühlau-Brenn", "Mühlau>Brenn 5"},
      {"graphml-length-in-metres/ducts.graphml", "101-102 0.7605, 102-103 0.9352, 103-101 1.3108",
       "", "metres"},
      {"igraph-gml-keys/network.gml", "Brenn-Arvel 95, Corra-Brenn 120, Corra-Arvel 101"},
      {"length-column-dropped/links.csv nodes.csv",
       "Arvel-Brenn 95, Brenn-Corra 120, Corra-Dunmo 101, Dunmo-Arvel 88"},
      {"line-break-in-heading/links.csv nodes.csv demands.csv", "Arvel-Brenn 95, Brenn-Corra 120",
       "Arvel>Brenn 10"},
      {"matrix-title-from-to/links.csv - matrix.csv", four_links, seven},
      {"matrix-title-from-to/links.csv - titled.csv", four_links, seven},
      {"matrix-with-totals/links.csv - matrix.csv", four_links, seven, "Total"},
      {"matrix-with-totals/links.csv - remarks.csv", four_links, seven, "Remarks"},
      {"nan-in-unused-attribute/network.json", two_links},
      {"units-in-cells/links.csv", "Arvel-Brenn 70, Brenn-Corra 85.5, Corra-Arvel 0.9"},
      {"units-in-cells/plain.csv - demands.csv", four_links, "Arvel>Brenn 10, Brenn>Corra 100",
       "Gbit/s"},
      {"wrong-advice-in-refusals/sites.csv", two_links},
      {"wrong-advice-in-refusals/loaded.csv", two_links, "", "Traffic (Gbit/s)"},
  });
  const auto link_field = [](const std::string& file, const char* name) {
    return *kind(file).instance.links.back().fields.find(name);
  };
  EXPECT_EQ(link_field("gml-values/one.gml", "occupied"), Value(List{3}));
  EXPECT_EQ(link_field("gml-values/none.gml", "occupied"), Value(List()));
  EXPECT_EQ(link_field("igraph-gml-keys/network.gml", "channel_cost"), Value(3));
  EXPECT_EQ(*kind("gml-values/boolean.gml").instance.nodes[0].fields.find("grooming"),
            Value(false));
  EXPECT_EQ(kind("foreign-attribute/pos.graphml").instance.nodes[0].fields,
            (Fields{{"lon", 8.1}, {"lat", 50}}));
  EXPECT_EQ(kind("graphml-length-in-metres/ducts.graphml").instance.nodes[0].fields,
            (Fields{{"lon", 8.1}, {"lat", 50.2}}));
}

TEST(Inputs, HaveTheirNamesDirectionsAndPositionsUnderstood) {
  expect_right({
      {"gnpy-asymmetric-length/network.json", "Arvel-Brenn 70, Arvel-Corra 110, Brenn-Corra 85.3",
       "", R"("Brenn–Corra" takes 85.3)"},
      {"one-unequal-direction-doubles-links/links.csv", replaced(three_links, "85", "85.2"), "",
       R"("Brenn–Corra" takes 85.2)"},
      {"reversed-parallel-cables-merged/cables.csv",
       "Arvel-Brenn 10, Brenn-Corra 30, Corra-Brenn 30, Brenn-Arvel 10", "", "", "links=paired"},
      {"net-file-links-listed-once/ring.net", "0>1, 1>2, 2>3, 0>3", "", "", "all are one-way"},
      {"yed-labels-and-direction/drawing.graphml - demands.csv",
       "Arvel-Brenn, Brenn-Corra, Arvel-Dunmo, Dunmo-Corra", "Corra>Arvel 10, Arvel>Corra 20",
       "two-way"},
      {"layout-pos-taken-as-degrees/network.json", "Arvel-Brenn, Brenn-Corra", "", "drawing"},
      {"sndlib-pixel/network.xml", "Arvel-Brenn, Brenn-Corra", "Arvel>Corra 8", "drawing"},
      {"zero-position-gives-false-length/links.csv nodes.csv", straight_links + ", Corra-Dunmo", "",
       "", "Dunmo"},
      {"misspelt-link-end/links.csv nodes.csv", two_links + ", Cora-Arvel 110", "", "",
       R"("Cora" (the nearest name is "Corra"))"},
      {"node-file-spelling/mixed.csv", "Arvel-Brünn 70, Brünn-Corra 85"},
      {"node-file-spelling/links.csv nodes.csv", "Arvel-Brünn 63.23, Brünn-Corra 67.466", "", "",
       "ARVEL"},
      {"networkx-gml-labels/network.gml - all.json", "1-2 10, 2-3 200, 3-4 3000",
       "1>2 5, 1>4 7, 3>4 9", "", "taken as the name"},
      {"networkx-links-by-position/network.json", four_links, "", "positions in the list"},
      {"unlabelled-matrix-order/links.csv - matrix.csv", "1-3 40, 3-4 55, 4-2 60, 2-1 35",
       "1>2 12, 2>3 23, 3>4 34, 4>1 41"},
      {"net2plan-layers/design.n2p", two_links, "Arvel>Corra 4", "`layer`"},
      {"net2plan-layers/version3.n2p", two_links, "Arvel>Corra 30"},
      {"net2plan-layers/same-layer.n2p", two_links, "Arvel>Corra 3"},
      {"net2plan-niw-virtual-nodes/design.n2p", three_links, "Arvel>Corra 30, Corra>Brenn 12.5",
       "virtual"},
  });
  EXPECT_EQ(kind("net2plan-niw-virtual-nodes/design.n2p").nodes, "Arvel Brenn Corra");
}

TEST(Inputs, ChangeAsTheAdviceAboutThemSays) {
  EXPECT_EQ(kind("net2plan-layers/design.n2p", {{"layer", "IP"}}).demands, "Arvel>Corra 30");
  EXPECT_EQ(kind("net2plan-layers/version3.n2p", {{"layer", "IP"}}).links, "Arvel-Corra 155");
  EXPECT_EQ(kind("reversed-parallel-cables-merged/cables.csv", {{"links", "paired"}}).links,
            "Arvel-Brenn 10, Brenn-Corra 30");
  EXPECT_EQ(kind("net-file-links-listed-once/ring.net", {{"links", "paired"}}).links,
            "0-1, 1-2, 2-3, 0-3");
  EXPECT_THAT(kind("yed-labels-and-direction/drawing.graphml", {{"links", "one-way"}}).links,
              HasSubstr("Arvel>Brenn"));
  EXPECT_THAT(kind("graphml-length-in-metres/ducts.graphml", {{"length_unit", "km"}}).links,
              HasSubstr("101-102 760.5"));
  EXPECT_THAT(kind("layout-pos-taken-as-degrees/network.json", {{"positions", "degrees"}}).links,
              HasSubstr("Arvel-Brenn 129.6"));
  EXPECT_THAT(kind("wrong-advice-in-refusals/weights.json", {{"length", "weight"}}).links,
              HasSubstr("Arvel-Brenn 700"));
  EXPECT_EQ(kind("xy-in-degrees/nodes.csv", {{"positions", "metres"}}).instance.nodes[0].fields,
            (Fields{{"x", 13.4012}, {"y", 52.5101}}));
  EXPECT_THAT(kind("net-listed-once-is-one-way/network.txt").remarks, HasSubstr("`both_ways`"));
  const Outline both = kind("net-listed-once-is-one-way/network.txt", {{"both_ways", true}});
  EXPECT_EQ(both.instance.demands.size(), 12);
  EXPECT_EQ(total_volume(both.instance), 420);
  EXPECT_THAT(kind("format-gexf/network.gexf", {{"layer", "IP"}}).warnings,
              HasSubstr("`layer` has no effect"));
}

struct Solved {
  Solved(const std::string& model, const std::string& files, std::vector<std::string> words = {}) {
    const Sources sources = sources_in(input(""), files);
    words.insert(words.begin(),
                 {model, sources.network, "--iterations", "50", "--threads", "1", "-o", "-"});
    if (!sources.demands.empty()) words.insert(words.end(), {"--demands", sources.demands.front()});
    const Finished run = run_command(words);
    said = run.err;
    if (run.exit_code == 0) plan = parse_plan(run.out);
  }

  std::string said;
  SavedPlan plan;
};

TEST(Inputs, OfGnpyAskForLightpathsOf100Gbits) {
  const std::string three = "gnpy-gbits-become-lightpaths/network.json - requests.json";
  const Solved chosen("rwa", three);
  EXPECT_EQ(chosen.plan.decisions.get<List>("lightpaths")->size(), 3);
  EXPECT_EQ(chosen.plan.objective, 1);
  EXPECT_THAT(chosen.said, AllOf(HasSubstr("100 Gbit/s"), HasSubstr("--scale")));
  EXPECT_EQ(total_volume(*Solved("groom", three).plan.instance), 300);
  EXPECT_EQ(parse_instance(to_json(kind(three).instance)).unit_gbps, 1);

  const std::string opposite = "gnpy-one-way-request/network.json - requests.json";
  EXPECT_THAT(Solved("rwa", opposite).said, AllOf(HasSubstr("one-way"), HasSubstr("--both-ways")));
  EXPECT_EQ(Solved("rwa", opposite, {"--both-ways"}).plan.objective, 2);
}

TEST(Inputs, KeepTheirTrafficOrSayWhatASettingDoesToIt) {
  const std::string small = "rates-inflate-traffic/links.csv - demands.csv";
  const Solved chosen("groom", small, {"--capacity", "100"});
  EXPECT_NEAR(total_volume(*chosen.plan.instance), 100.55, 1.0055);
  EXPECT_THAT(chosen.said, Not(HasSubstr("warning")));
  EXPECT_THAT(Solved("groom", small, {"--capacity", "100", "--rates", "1,10,100"}).said,
              HasSubstr("100.55 units into 111, which adds 10.4%"));

  const std::string far = "reach-rejects-without-warning/links.csv - demands.csv";
  EXPECT_THAT(Solved("groom", far, {"--reach-km", "500"}).said,
              AllOf(HasSubstr(R"("Corra–Dunmo" (640 km))"), HasSubstr("2 demands of 90 units")));
  EXPECT_THAT(
      Solved("groom", far, {"--capacity", "10", "--transmitters", "1"}).said,
      HasSubstr("84.62% of the traffic cannot leave or reach its own nodes; raise --transmitters"));
  EXPECT_THAT(Solved("groom", "wrong-advice-in-refusals/weights.json",
                     {"--traffic", "uniform", "--reach-km", "1000"})
                  .said,
              HasSubstr("give --length weight"));
}

TEST(Inputs, OfferTheirWholeTrafficToSimulateInThreeSizes) {
  const Solved simulated("simulate", "rates-inflate-traffic/links.csv - demands.csv",
                         {"--capacity", "100", "--requests", "1000"});
  double offered = 0;
  for (const Demand& demand : simulated.plan.instance.value().demands) {
    offered += *demand.fields.get<double>("value") * *demand.fields.get<double>("erlangs");
  }
  EXPECT_NEAR(offered, 100.55, 1e-9);
  EXPECT_THAT(simulated.said, HasSubstr("--rates 1,10,100 "));
}

TEST(Inputs, LendSpareTheirInstalledCapacity) {
  for (const std::string file :
       {"link-capacity-dropped/design.n2p", "link-capacity-dropped/network.xml"}) {
    const Solved installed("spare", file, {"--unit", "1"});
    for (const Link& link : installed.plan.instance->links)
      EXPECT_EQ(*link.fields.find("capacity"), Value(40));
    // The demand of 8 may take all that is left.
    EXPECT_EQ(installed.plan.decisions.get<Fields>("spare")->begin()->second, Value(32));
    EXPECT_EQ(Solved("spare", file, {"--unit", "1", "--capacity", "10"})
                  .plan.decisions.get<Fields>("spare")
                  ->begin()
                  ->second,
              Value(2));
  }
}

TEST(Inputs, InDegreesGiveAMeshOfTheRightSize) {
  const auto metres = [](const Solved& solved, int first, int second) {
    const auto offset = [&](const char* axis) {
      return *solved.plan.instance->nodes[first].fields.get<double>(axis) -
             *solved.plan.instance->nodes[second].fields.get<double>(axis);
    };
    return std::hypot(offset("x"), offset("y"));
  };
  EXPECT_NEAR(metres(Solved("wireless", "xy-in-degrees/nodes.csv",
                            {"--gateways", "Arvel", "--range-m", "250"}),
                     0, 1),
              198, 0.6);
  const Solved stray("wireless", "stray-position-distorts-projection/nodes.csv - demands.csv",
                     {"--range-m", "230"});
  EXPECT_NEAR(metres(stray, 0, 1), 200, 0.5);
  EXPECT_THAT(stray.said, HasSubstr(R"("Elsin")"));
}

TEST(PublishedFiles, HaveTheCountsOfTheirOrigin) {
  REQUIRE_EXTERNAL_DATA();
  // Nodes, links, their km where that is stated, demands, and their total.
  const std::map<std::string, std::array<double, 5>> counts{
      {"edge-lists/nsfnet_chen.txt", {14, 22, 21300}},
      {"edge-lists/nsf_network.txt", {14, 22, 20800}},
      {"edge-lists/dt_network.txt", {14, 23, 4284}},
      {"edge-lists/europe_network.txt", {27, 55, 24600}},
      {"edge-lists/USB6014.txt", {60, 79, 35387.2}},
      {"flex-net-sim/NSFNet.json", {14, 22, 21300}},
      {"flex-net-sim/Cost239.json", {11, 26, 30090}},
      {"flex-net-sim/EuroCore.json", {11, 25, 10640}},
      {"gnpy-workbooks/meshTopologyExampleV2.xls", {5, 6, 590, 8, 1630}},
      {"gnpy-workbooks/juniperTopologyExampleV2J.xls", {5, 6, 590, 8, 1630}},
      {"gnpy-workbooks/CORONET_Global_Topology.xls", {100, 136, 170168.1}},
      {"gnpy-workbooks/ila_constraint.xlsx", {2, 5, 323.2 + 7 * 80, 5, 500}},
      {"gnpy-yang/GNPy_yang_formatted-edfa_example_network.json", {2, 1, 80}},
      {"gnpy-yang/GNPy_yang_formatted-testTopology_auto_design_expected.json - "
       "testTopology_testservices_expected.json",
       {13, 15, 1170, 19, 5700}},
      // With their cables.
      {"meshviewer/freifunk-leipzig-meshviewer.json", {209, 236}},
      {"meshviewer/freifunk-ulm-meshviewer.json", {205, 56}},
      {"net2plan-niw/niw_example7nodes_ip.n2p", {7, 8, 0, 42}},
      {"net2plan-niw/niw_example7nodes_ipOverWdm.n2p", {7, 8, 0, 42}},
      {"net2plan-workbooks/Traffic_Small_M-H_D2.3.xlsx", {52, 72, 2168.5}},
      {"net2plan-workbooks/Traffic_Medium_M-H_D2.3.xlsx", {102, 143, 2716.8}},
      {"netjson/netjsonmap.json", {55, 25}},
      // Twelve points on three lines that make a tree.
      {"kml/Phase_3_Sunday.kml", {12, 11}},
      // Its "fibreLength" is 276000.
      {"ofds/network-package.json", {2, 1, 276}},
      {"ofds/spans.geojson nodes.geojson", {2, 1, 276}},
      {"ofds/ofds_bcs_kenya.json", {12, 11, 1692.6}},
      {"ofds/ofds_BCS_Kenya_spans.geojson", {12, 11, 1692.6}},
      {"pyntm/sample_network_model_file.csv", {8, 14, 0, 11, 446}},
      {"pyntm/traffic_eng_example_model.csv", {5, 6, 0, 2, 150}},
      {"repetita/Abilene.graph - Abilene.0001.demands", {11, 14, 0, 110, 41736086}},
      {"repetita/Nsfnet.graph - Nsfnet.0000.demands", {13, 15, 0, 156, 11600}},
      {"terragraph/test_raw_square_topology_links.csv test_raw_square_topology_sites.csv", {6, 8}}};
  for (const auto& [files, expected] : counts) {
    const Instance instance = Outline(sources_in(*external_file("data/"), files)).instance;
    double km = 0;
    for (const Link& link : instance.links)
      km += expected[2] > 0 ? *link.fields.get<double>("length_km") : 0;
    const std::array<double, 5> found{
        static_cast<double>(instance.nodes.size()), static_cast<double>(instance.links.size()), km,
        static_cast<double>(instance.demands.size()), expected[4] > 0 ? total_volume(instance) : 0};
    EXPECT_THAT(found, testing::Pointwise(testing::DoubleNear(0.06), expected)) << files;
  }
}

}  // namespace
}  // namespace lambdaplan::test
