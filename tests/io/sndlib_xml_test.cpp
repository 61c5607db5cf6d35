#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::HasSubstr;

const std::string sndlib_network = R"(<?xml version="1.0" encoding="ISO-8859-1"?>
<network xmlns="http://sndlib.zib.de/network" version="1.0">
 <networkStructure>
  <nodes><node id="A &amp; B"><coordinates><x>6</x><y>50</y></coordinates></node><node id="C"/></nodes>
  <links><link id="L"><source>A &amp; B</source><target>C</target></link></links>
 </networkStructure>
 <demands>
  <demand id="D"><source>C</source><target>A &amp; B</target><demandValue> 2.5 </demandValue></demand>
 </demands>
</network>)";

TEST(SndlibXml, ReadsNodesLinksAndDemands) {
  const Instance instance = parse_instance(sndlib_network);
  EXPECT_EQ(instance.nodes, (std::vector<Node>{{"A & B", {{"lon", 6}, {"lat", 50}}}, {"C", {}}}));
  EXPECT_EQ(instance.links, (std::vector<Link>{{"L", 0, 1, {}}}));
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"D", 1, 0, {{"value", 2.5}}}}));
}

TEST(SndlibXml, RefusesBadFilesByLine) {
  const auto refusal_of = [](const std::string& from, const std::string& to) {
    return refusal([&] { parse_instance(replaced(sndlib_network, from, to)); });
  };
  EXPECT_THAT(refusal_of("2.5", "-2.5"), HasSubstr("line 8: <demandValue> must not be negative"));
  EXPECT_THAT(refusal_of("2.5", "2,5"), HasSubstr("line 8: <demandValue> must be a number"));
  EXPECT_THAT(refusal_of("<target>C", "<target>E"),
              HasSubstr(R"(line 5: link "L": unknown node "E")"));
  EXPECT_THAT(refusal_of(R"(id="C")", R"(id="A &amp; B")"), HasSubstr("line 4: duplicate node id"));
  EXPECT_THAT(refusal_of("<y>50</y>", ""), HasSubstr("<coordinates> has no <y>"));
  EXPECT_THAT(refusal_of("<demands>", "<demands><demnd/>"), HasSubstr("expected <demand>"));
  EXPECT_THAT(refusal_of("</network>", ""), HasSubstr("truncated"));
}

TEST(SndlibXml, GivesTheSameInstanceAsTheTextFormat) {
  REQUIRE_EXTERNAL_DATA();
  for (const std::string name : {"abilene", "geant", "germany50", "nobel-us", "polska"}) {
    Notes notes;
    EXPECT_EQ(read_instance(*external_file("data/sndlib/" + name + ".xml"), notes),
              read_instance(*external_file("data/sndlib/" + name + ".txt"), notes))
        << name;
  }
}

TEST(Periods, MatchDemandsByTheirEndsAndFillGapsWithZero) {
  const Scratch scratch;
  Instance instance = parse_instance(sndlib_network);
  Notes notes;
  read_periods(
      {scratch.write("first.xml", sndlib_network),
       scratch.write("second.json",
                     R"({"demands": [{"id": "D", "source": "A & B", "target": "C", "value": 1},
                                                             {"id": "E", "source": "C", "target": "A & B", "value": 2, "count": 2}]})")},
      instance, notes);
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"D", 1, 0, {{"values", List{2.5, 4}}}},
                                                   {"D'", 0, 1, {{"values", List{0, 1}}}}}));
  EXPECT_THAT(notes.remarks, testing::Contains(HasSubstr("is 0 in its period")));
}

}  // namespace
}  // namespace lambdaplan::test
