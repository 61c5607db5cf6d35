// GML, GraphML, GNPy and Net2Plan.
#include <filesystem>

#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

std::string sample(const std::string& name) {
  return content_of(project_file("tests/samples/" + name));
}

void expect_refusal(const std::string& name, const std::string& from, const std::string& to,
                    const std::string& message) {
  EXPECT_THAT(refusal([&] { parse_instance(replaced(sample(name), from, to)); }),
              HasSubstr(message));
}

Instance with_demands(const std::string& network, const std::string& demands, Notes& notes) {
  Instance instance = parse_instance(network);
  read_demands(Scratch().write("demands", demands), instance, notes);
  return instance;
}

TEST(Gml, ReadsParallelLinksLoopsRepeatedLabelsAndEntities) {
  Notes notes;
  const Instance instance = parse_instance(sample("ring.gml"), notes);
  EXPECT_EQ(instance.name, "Ring [test]");
  ASSERT_EQ(instance.nodes.size(), 4);
  EXPECT_EQ(instance.nodes[0].fields,
            (Fields{{"name", "Zürich & \"Süd\""}, {"lon", 0}, {"lat", 0}}));
  EXPECT_EQ(instance.nodes[2].fields, instance.nodes[3].fields);
  ASSERT_EQ(instance.links.size(), 4);
  // One degree of a great circle.
  EXPECT_NEAR(*instance.links[0].fields.get<double>("length_km"), 111.195, 1e-3);
  EXPECT_EQ(instance.links[1], (Link{"e7", 0, 1, {{"length_km", 150}}}));
  EXPECT_EQ(instance.links[3].source, instance.links[3].target);
  EXPECT_THAT(notes.remarks, Contains(HasSubstr("\"Country\"")));
}

TEST(Gml, NamesTheLineOfAFault) {
  expect_refusal("ring.gml", "target 1", "target 9", R"(line 9: unknown node "9")");
  expect_refusal("ring.gml", "id 1", "id 0", "line 6: duplicate node id");
  expect_refusal("ring.gml", "Latitude 1", "Latitude 1,5", R"(line 6: expected a number)");
  expect_refusal("ring.gml", "\n]", "\n", "truncated");
  expect_refusal("ring.gml", "\n]", "\n] graph [ ]", "follows the end");
  std::string deep;
  for (int level = 0; level < 100; ++level) deep += "a [ ";
  expect_refusal("ring.gml", "node [", deep, "nested more than 64");
}

TEST(GraphMl, GivesTheSameGraphAsGml) {
  Instance instance = parse_instance(sample("ring.graphml"));
  instance.origin = "gml";
  EXPECT_EQ(instance, parse_instance(sample("ring.gml")));
  expect_refusal("ring.graphml", R"(<data key="d2">1)", R"(<data key="d9">1)",
                 R"(line 12: undeclared key "d9")");
  expect_refusal("ring.graphml", ">150<", ">far<", R"("length" must be a number)");
  expect_refusal("ring.graphml", R"(<edge source="1")", R"(<edge directed="true" source="1")",
                 "cannot be mixed");
}

TEST(Gnpy, SumsTheFibresBetweenSitesAndFindsASiteByItsTransceiver) {
  Notes notes;
  const Instance instance =
      with_demands(sample("line.gnpy.json"), sample("requests.gnpy.json"), notes);
  EXPECT_FALSE(instance.directed);
  EXPECT_EQ(instance.nodes.size(), 2);
  EXPECT_EQ(instance.links, (std::vector<Link>{{"L0", 0, 1, {{"length_km", 80.5}}}}));
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"r", 1, 0, {{"value", 200}}},
                                                   {"r back", 0, 1, {{"value", 200}}}}));
  expect_refusal("line.gnpy.json", R"({"from_node": "amp", "to_node": "f2"},)", "",
                 R"(element "amp" leads nowhere)");
  expect_refusal("line.gnpy.json", R"("to_node": "f2")", R"("to_node": "f1")",
                 "more than one line");
  expect_refusal("line.gnpy.json", "Fiber", "Fibre", R"(unknown type "Fibre")");
  expect_refusal("line.gnpy.json", R"("m")", R"("ft")", "must be km or m");
}

TEST(Net2Plan, TakesTheFibresAndTheTrafficOfALayeredDesign) {
  Notes notes;
  const Instance instance = parse_instance(sample("layers.n2p"), notes);
  EXPECT_EQ(instance.nodes[1], (Node{"Oslo", {{"lon", 10.7}, {"lat", 59.9}}}));
  EXPECT_EQ(instance.links, (std::vector<Link>{{"L0", 0, 1, {{"length_km", 305}}}}));
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"D0", 1, 0, {{"value", 7.5}}}}));
  EXPECT_THAT(notes.remarks,
              Contains(HasSubstr(R"(links are those of "WDM" and the demands those of "IP")")));
  expect_refusal("layers.n2p", "7.5", "-1", "line 12: offeredTraffic must not be negative");
}

TEST(Net2Plan, MatchesATrafficFileInOrder) {
  Notes notes;
  EXPECT_EQ(with_demands(sample("layers.n2p"), sample("traffic.n2p"), notes).demands,
            (std::vector<Demand>{{"D0", 0, 1, {{"value", 3}}}}));
  EXPECT_THAT(notes.remarks, Contains(HasSubstr("matched in order")));
  EXPECT_THAT(refusal([&] { with_demands(sample("ring.gml"), sample("traffic.n2p"), notes); }),
              HasSubstr("cannot be matched in order to 4"));
}

Instance published(const std::string& name) {
  Notes notes;
  return read_instance(*external_file("data/" + name), notes);
}

TEST(PublishedNetworks, HaveTheirStatedCounts) {
  REQUIRE_EXTERNAL_DATA();
  const std::map<std::string, std::array<std::size_t, 3>> counts{
      {"zoo/Kdl.gml", {754, 899, 0}},
      {"zoo/Interoute.gml", {110, 158, 0}},
      {"zoo/Ntt.gml", {47, 216, 0}},
      {"zoo/DialtelecomCz.gml", {193, 151, 0}},
      {"gnpy/CORONET_CONUS_Topology.json", {75, 99, 0}},
      {"gnpy/Sweden_OpenROADMv5_example_network.json", {15, 22, 0}},
      {"gnpy/meshTopologyExampleV2.json", {5, 6, 0}},
      {"net2plan/NSFNet_N14_E42_complete.n2p", {14, 42 / 2, 182}},
      {"net2plan/eon_N18_E66_withTraffic.n2p", {18, 66 / 2, 306}},
      {"net2plan/cost266_N37_E114_withTraffic.n2p", {37, 114 / 2, 1332}},
      {"net2plan/example7nodes_ipOverWDM.n2p", {7, 16 / 2, 42}},
      {"classic/nsfnet-14-21.csv", {14, 21, 0}}};
  for (const auto& [name, expected] : counts) {
    const Instance instance = published(name);
    EXPECT_EQ((std::array{instance.nodes.size(), instance.links.size(), instance.demands.size()}),
              expected)
        << name;
  }
}

TEST(PublishedNetworks, AreTheSameInGmlAndGraphMl) {
  REQUIRE_EXTERNAL_DATA();
  const auto edges = [](const Instance& instance) {
    std::multiset<std::tuple<int, int, double>> found;
    for (const Link& link : instance.links) {
      const auto* const length = link.fields.get<double>("length_km");
      found.emplace(std::min(link.source, link.target), std::max(link.source, link.target),
                    length != nullptr ? *length : -1);
    }
    return found;
  };
  int compared = 0;
  for (const auto& entry : std::filesystem::directory_iterator(*external_file("data/zoo"))) {
    if (entry.path().extension() != ".gml") continue;
    const Instance gml = published("zoo/" + entry.path().filename().string());
    const Instance graphml = published("zoo/" + entry.path().stem().string() + ".graphml");
    EXPECT_EQ(gml.nodes, graphml.nodes) << entry;
    EXPECT_EQ(edges(gml), edges(graphml)) << entry;
    ++compared;
  }
  EXPECT_EQ(compared, 14);
}

}  // namespace
}  // namespace lambdaplan::test
