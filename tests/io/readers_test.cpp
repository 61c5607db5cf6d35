#include "base/text.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::HasSubstr;

const std::string native = R"({
 "format": 1, "name": "tiny",
 "nodes": [{"id": "Zürich", "lon": 8.5, "lat": 47.4, "transmitters": 4}, {"id": "B"}],
 "links": [{"id": "L0", "source": "Zürich", "target": "B", "length_km": 300}],
 "demands": [{"id": "D0", "source": "B", "target": "Zürich", "value": 12, "count": 3}],
 "groom": {"capacity": 48, "wavelengths": 32}
})";

const std::string sndlib = R"(?SNDlib native format; type: network; version: 1.0
META (
  origin = somebody (unbalanced, with commas
)
# NODE SECTION
NODES (
  A ( 0.00 0.00 )
  B ( 0.00 1.00 )
  C ( 1.00 1.00 )
)
LINKS (
  L1 ( A B ) 0.00 0.00 0.00 0.00 ( 40.00 25.55 )
  L2 ( B C ) 0.00 0.00 0.00 0.00 ( )
)
DEMANDS (
  D1 ( A C ) 1 7.50 UNLIMITED
  D2 ( A C ) 1 2.00 4
)
ADMISSIBLE_PATHS (
  D1 ( P_0 ( L1 L2 ) )
)
)";

const std::string node_link = R"({
 "directed": false, "multigraph": false,
 "graph": {"name": "hub", "demands": {"3": {"8": 5.5}}},
 "nodes": [{"id": 3, "name": "A", "pos": [145.6, 454.9]}, {"id": 8, "name": "C", "pos": [1, 2], "colour": "red"}],
 "edges": [{"source": 3, "target": 8, "dist": 65.5}]
})";

std::string refusal_of(const std::string& text) {
  return refusal([&] { parse_instance(text); });
}

double number(const Fields& fields, std::string_view name) { return *fields.get<double>(name); }

TEST(NativeInstance, ReadsEveryPart) {
  const Instance instance = parse_instance(native);
  EXPECT_EQ(instance.name, "tiny");
  EXPECT_EQ(number(instance.nodes[0].fields, "transmitters"), 4);
  EXPECT_EQ(instance.links, (std::vector<Link>{{"L0", 0, 1, {{"length_km", 300}}}}));
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"D0", 1, 0, {{"value", 12}, {"count", 3}}}}));
  EXPECT_EQ(number(instance.settings.at("groom"), "capacity"), 48);
}

TEST(NativeInstance, KeepsUnknownKeysAndSuggestsKnownOnes) {
  Notes notes;
  const Instance instance =
      parse_instance(replaced(replaced(replaced(native, "transmitters", "transmiters"),
                                       "\"wavelengths", "\"wavelenghts"),
                              "\"format\"", R"("gruum": {"a": [null, "\u001b\""]}, "format")"),
                     notes);
  EXPECT_THAT(notes.warnings,
              Contains(AllOf(HasSubstr("\"transmiters\""), HasSubstr("\"transmitters\""))));
  EXPECT_THAT(notes.warnings, Contains(HasSubstr("is \"wavelengths\"")));
  EXPECT_THAT(notes.warnings, Contains(HasSubstr("is \"groom\"")));
  EXPECT_EQ(parse_instance(to_json(instance)), instance);
}

TEST(NativeInstance, RefusesBadContentByName) {
  const std::vector<std::array<std::string, 3>> faults{
      {"12", "-12", R"(demand "D0": "value" must not be negative)"},
      {"12", "NaN", "line 5, column 72, in demands[0].value: NaN"},
      {"12", "1e999", "number overflow"},
      {"12", "\"12\"", "must be a number"},
      {"\"count\": 3", "\"count\": 2.5", "whole number"},
      {"\"count\": 3", R"("count": 3, "count": 4)", "duplicate key \"count\" in demands[0]"},
      {R"("source": "B")", R"("source": "Q")", R"(demands[0] ("D0"): unknown node "Q")"},
      {R"("source": "B",)", "", "\"source\" is missing"},
      {R"({"id": "B"})", R"({"id": "B"}, {"id": "B"})", "duplicate node id \"B\""},
      {"\"format\": 1", "\"format\": 2", "format 2 is unknown"},
      {"48", "0", "\"capacity\" must be above 0"},
      {"32", "1000000", "\"wavelengths\" must be at most 4096"},
      {"\"tiny\"", std::string(100, '['), "nested deeper"}};
  for (const auto& [from, to, message] : faults) {
    EXPECT_THAT(refusal_of(replaced(native, from, to)), HasSubstr(message));
  }
}

TEST(Readers, RefuseEveryTruncationOfJson) {
  for (const std::string& text :
       {replaced(replaced(replaced(native, "ü", "u"), "ü", "u"), "ü", "u"), node_link}) {
    for (std::size_t length = 1; length < text.size(); ++length) {
      ASSERT_THAT(refusal_of(text.substr(0, length)),
                  AllOf(HasSubstr("line"), HasSubstr("truncated")));
    }
  }
}

TEST(Readers, RefuseWhatIsNoNetwork) {
  EXPECT_THAT(refusal_of(" \n"), HasSubstr("empty"));
  EXPECT_THAT(refusal_of("hello world"), HasSubstr("unknown format"));
  EXPECT_THAT(refusal_of("\x1F\x8B\x08"), HasSubstr("compressed"));
  EXPECT_THAT(refusal_of("[1]"), HasSubstr("expected an object"));
}

TEST(Encodings, AllGiveTheSameInstance) {
  const std::string latin =
      replaced(replaced(replaced(native, "ü", "\xFC"), "ü", "\xFC"), "ü", "\xFC");
  std::string little;
  std::string big;
  std::string crlf;
  for (const char letter : latin) {
    little += {letter, '\0'};
    big += {'\0', letter};
    crlf += letter == '\n' ? "\r\n" : std::string(1, letter);
  }
  for (const std::string& variant :
       {"\xEF\xBB\xBF" + native, latin, crlf, little, big, "\xFF\xFE" + little, "\xFE\xFF" + big}) {
    EXPECT_EQ(parse_instance(variant), parse_instance(native));
  }
  EXPECT_THAT(refusal_of(replaced(native, "300", "300, \"n\": \"\xFC\"")),
              HasSubstr("line 4: the text is not valid UTF-8"));
}

TEST(Encodings, RefuseAStrayByteAheadOfUtf8) {
  EXPECT_THAT(refusal_of(replaced(native, "tiny", "t\xEFny")),
              HasSubstr("line 2: the text is not valid UTF-8"));
}

TEST(SndlibText, ReadsNodesLinksAndRepeatedDemands) {
  Notes notes;
  const Instance instance = parse_instance(sndlib, notes);
  EXPECT_EQ(number(instance.nodes[2].fields, "lat"), 1);
  ASSERT_EQ(instance.links.size(), 2);
  EXPECT_NEAR(number(instance.links[0].fields, "length_km"), 111.195, 1e-3);  // One degree.
  EXPECT_EQ(instance.demands,
            (std::vector<Demand>{{"D1", 0, 2, {{"value", 7.5}}}, {"D2", 0, 2, {{"value", 2}}}}));
  EXPECT_THAT(notes.remarks,
              Contains(HasSubstr("admissible paths, capacity modules, path length limits")));
}

TEST(SndlibText, AcceptsTitlesCaseAndTightParentheses) {
  const std::string varied =
      "My network\n\n" + replaced(replaced(sndlib, "LINKS (", "Links("), "( A B )", "(A\tB)");
  EXPECT_EQ(parse_instance(varied), parse_instance(sndlib));
}

TEST(SndlibText, MergesLinksOnlyIfAllAreListedBothWays) {
  const std::string one_twin = replaced(sndlib, "  L2", "  L3 ( B A ) 0 0 0 0 ( )\n  L2");
  EXPECT_EQ(parse_instance(one_twin).links.size(), 3);
  Notes notes;
  EXPECT_EQ(parse_instance(replaced(one_twin, "  L2", "  L4 ( C B ) 0 0 0 0 ( )\n  L2"), notes)
                .links.size(),
            2);
  EXPECT_THAT(notes.remarks, Contains(HasSubstr("both directions")));
}

TEST(SndlibText, RefusesBadContentByLine) {
  EXPECT_THAT(refusal_of(replaced(sndlib, "D2 ( A C", "D2 ( A X")),
              HasSubstr(R"(line 17: demand "D2": unknown node "X")"));
  EXPECT_THAT(refusal_of(replaced(sndlib, "7.50", "-7.50")),
              HasSubstr("line 16: the value of demand \"D1\" must not be negative"));
  EXPECT_THAT(refusal_of(replaced(sndlib, "7.50", "nan")), HasSubstr("finite"));
  EXPECT_THAT(refusal_of(replaced(sndlib, "7.50", "7,50")),
              HasSubstr("must be a number, not \"7,50\""));
  EXPECT_THAT(refusal_of(replaced(sndlib, "D2", "D1")), HasSubstr("line 17: duplicate demand id"));
  for (std::size_t length = sndlib.find("  D1"); length < sndlib.find(")\nADMISSIBLE"); ++length) {
    ASSERT_THAT(refusal_of(sndlib.substr(0, length)), HasSubstr("line 1")) << length;
  }
}

TEST(NodeLink, ReadsTopoHub) {
  Notes notes;
  const Instance instance = parse_instance(node_link, notes);
  EXPECT_EQ(instance.nodes[0], (Node{"3", {{"name", "A"}, {"x", 145.6}, {"y", 454.9}}}));
  EXPECT_EQ(instance.links, (std::vector<Link>{{"L0", 0, 1, {{"length_km", 65.5}}}}));
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"D0", 0, 1, {{"value", 5.5}}}}));
  EXPECT_THAT(notes.remarks, Contains(HasSubstr("\"colour\"")));
  EXPECT_THAT(refusal_of(replaced(node_link, "\"8\"", "\"9\"")),
              HasSubstr("graph.demands.3: unknown node \"9\""));
}

TEST(NodeLink, ReadsNetworkXWithTupleIdsAndOneWayLinks) {
  const std::string one_way = R"({"directed": true, "multigraph": true, "graph": {},
    "nodes": [{"id": [0, 0]}, {"id": [0, 1]}], "links": [{"source": [0, 0], "target": [0, 1], "key": 0}]})";
  EXPECT_EQ(parse_instance(one_way).nodes[1].id, "0,1");
  EXPECT_TRUE(parse_instance(one_way).directed);
  const Instance both = parse_instance(
      replaced(one_way, "\"key\": 0}", R"("key": 0}, {"source": [0, 1], "target": [0, 0]})"));
  EXPECT_FALSE(both.directed);
  EXPECT_EQ(both.links.size(), 1);
}

TEST(RwaText, ReadsANetworkAndItsRequests) {
  Instance instance = parse_instance("3 4\r\n0\t1\r\n1\t0\r\n2 1\r\n1 2\r\n");
  EXPECT_FALSE(instance.directed);
  EXPECT_EQ(instance.links, (std::vector<Link>{{"L0", 0, 1, {}}, {"L2", 2, 1, {}}}));
  const auto read = [&](const std::string& text) {
    Notes notes;
    read_demands(Scratch().write("requests", text), instance, notes);
  };
  read("2\n0 2\n0 2\n");
  EXPECT_EQ(instance.demands,
            (std::vector<Demand>{{"D0", 0, 2, {{"value", 1}}}, {"D1", 0, 2, {{"value", 1}}}}));
  EXPECT_THAT(refusal([&] { read("3\n0 2\n0 2\n"); }),
              HasSubstr("request 3 of 3 should follow; is it truncated?"));
  EXPECT_THAT(refusal([&] { read("1\n0 2\n0 2\n"); }),
              HasSubstr("line 3: the heading announces 1 request"));
  EXPECT_THAT(refusal([&] { read("1\n0 3\n"); }), HasSubstr("line 2: unknown node 3"));
  EXPECT_THAT(refusal([&] { read("2\n0\n1 2\n"); }),
              HasSubstr("line 2: request 1 of 2 has no target"));
  EXPECT_THAT(refusal_of("1\n0 2\n"), HasSubstr("`demands`"));
}

TEST(DemandFile, MatchesNodesByIdOrName) {
  const Scratch scratch;
  Notes notes;
  Instance instance = parse_instance(node_link);
  read_demands(scratch.write("demands.txt", sndlib), instance, notes);
  EXPECT_EQ(instance.demands[0], (Demand{"D1", 0, 1, {{"value", 7.5}}}));
  read_demands(
      scratch.write("demands.json", R"({"demands": [{"source": "C", "target": 3, "value": 1}]})"),
      instance, notes);
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"D0", 1, 0, {{"value", 1}}}}));
  EXPECT_THAT(refusal([&] { read_demands(scratch.write("other.json", native), instance, notes); }),
              HasSubstr("other.json: demand \"D0\": the network has no node \"B\""));
}

TEST(RealFiles, HaveThePublishedCounts) {
  REQUIRE_EXTERNAL_DATA();
  const std::vector<std::pair<std::string, std::array<std::size_t, 3>>> files{
      {"sndlib/germany50.txt", {50, 88, 662}},
      {"sndlib/brain.txt", {161, 332 / 2, 14311}},
      {"sndlib/ta1.txt", {24, 55, 396}},
      {"sndlib/polska.txt", {12, 18, 66}},
      {"topohub/sndlib/ta2.json", {65, 108, 1614}},
      {"topohub/topozoo/Uninett2010.json", {74, 101, 0}},
      {"topohub/backbone/world.json", {3815, 5189, 0}}};
  for (const auto& [name, counts] : files) {
    Notes notes;
    const Instance instance = read_instance(*external_file("data/" + name), notes);
    EXPECT_EQ((std::array{instance.nodes.size(), instance.links.size(), instance.demands.size()}),
              counts)
        << name;
  }
}

TEST(WriteFile, ReplacesTheTargetOfALinkAndKeepsItsPermissions) {
  namespace fs = std::filesystem;
  const Scratch scratch;
  const std::string target = scratch.write("target", "old");
  fs::permissions(target, fs::perms::owner_read | fs::perms::owner_write);
  fs::create_symlink(target, scratch.path("link"));
  write_file(scratch.path("link"), "new");
  EXPECT_EQ(content_of(target), "new");
  EXPECT_EQ(fs::status(target).permissions(), fs::perms::owner_read | fs::perms::owner_write);
  EXPECT_EQ(std::distance(fs::directory_iterator(scratch.path("")), {}), 2);
  EXPECT_THAT(refusal([] { write_file("/dev/full", "x"); }), HasSubstr("No space left"));
}

TEST(Text, NeutralisesTerminalControls) {
  EXPECT_EQ(quote("a\x1B[2J\n\xC2\x9Bü"), "\"a\\x1b[2J\\x0a\\x9bü\"");
}

}  // namespace
}  // namespace lambdaplan::test
