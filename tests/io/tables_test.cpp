// Links, nodes, demands and traffic matrices in CSV.
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

const std::string links = "source,target,length_km\nA,B,12.5\nB,C,1200\nB,C,7\n";
const std::vector<Demand> traffic{
    {"D0", 0, 1, {{"value", 1.5}}}, {"D1", 1, 0, {{"value", 1250}}}, {"D2", 2, 1, {{"value", 3}}}};

std::vector<Demand> demands_in(const std::string& text, const std::string& network = links) {
  Notes notes;
  Instance instance = parse_instance(network);
  read_demands(Scratch().write("traffic.csv", text), instance, notes);
  return instance.demands;
}

TEST(LinkTable, GivesTheSameInstanceHoweverItIsSaved) {
  const Instance clean = parse_instance(links);
  EXPECT_EQ(clean.links[2], (Link{"L2", 1, 2, {{"length_km", 7}}}));
  for (const std::string text :
       {"\xEF\xBB\xBFOur fibres\r\n\r\nFrom;To;Length (km)\r\nA;B;12,5\r\n;;\r\nB;C;1200\r\nB;C;7",
        "\"Node A\"\t\"Node Z\"\tDistance\n A \tB\t12.5\nB\tC\t1.2e3\nB\tC\t7\n",
        "to,from,length [m]\nB,A,12500\nC,B,1200000\nC,B,7000\n"}) {
    EXPECT_EQ(parse_instance(text), clean) << text;
  }
  EXPECT_EQ(parse_instance("source,target,length (miles)\nA,B,10").links[0].fields,
            (Fields{{"length_km", 16.09344}}));
}

TEST(LinkTable, NamesWhatItCannotRead) {
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {links + "Total,,1219.5\n", R"(line 5: the column "target" is empty)"},
           {links + "A,C,-1\n", "line 5: \"length_km\" must not be negative"},
           {links + "A,C,5 kg\n", R"(must be a number, not "5 kg")"},
           {links + "A,C,\"1,200\"\n", "ambiguous"},
           {"source;target;km\nA;B;12,5\nB;C;1.200\n", R"(line 3: "km" has the ambiguous "1.200")"},
           {"id,source,target\nx,A,B\nx,B,C\n", R"(line 3: duplicate id "x")"},
           {"source,target,traffic\nA,B,1\n", "`demands`"},
           {"source,target\n", "no links"}}) {
    EXPECT_THAT(refusal([&] { parse_instance(text); }), HasSubstr(cause));
  }
  Notes notes;
  parse_instance(links + "a,C,1\n", notes);
  EXPECT_THAT(notes.warnings, Contains(HasSubstr("spelled almost alike")));
  parse_instance("from,to,km\nA,B,100\nB,A,101\n", notes);
  EXPECT_THAT(notes.remarks, Contains(HasSubstr("takes 101, not 100")));
}

TEST(NodeTable, AddsPositionsFieldsAndLengthsToTheLinks) {
  Notes notes;
  Instance instance = parse_instance("source,target\nA,B\n");
  read_nodes(Scratch().write("nodes.csv", "Site,Lon,Lat,Receivers\nB,0,1,4\nA,0,0,\nC,,,2\n"),
             instance, notes);
  EXPECT_EQ(instance.nodes[1].fields, (Fields{{"lon", 0}, {"lat", 1}, {"receivers", 4}}));
  EXPECT_NEAR(*instance.links[0].fields.get<double>("length_km"), 111.195, 1e-3);
  EXPECT_THAT(notes.warnings, Contains(HasSubstr(R"(lacks them: "C")")));
  EXPECT_THAT(
      refusal([&] { read_nodes(Scratch().write("n.csv", "id,x,y\nP,1,2\n"), instance, notes); }),
      HasSubstr("none of its nodes"));
}

TEST(Traffic, IsTheSameAsAListAndAsAnyFormOfMatrix) {
  for (const std::string text :
       {"source,target,value\nA,B,1.5\nB,A,1250\nC,B,3\n",
        "Busy hour\nVon;From;To;Traffic (Gbit/s)\n;A;B;1,5\n;B;A;1250\n;C;B;3\n",
        ",A,B,C\nA,0,1.5,0\nB,1250,0,0\nC,0,3,0\n",
        "Busy hour\r\nfrom \\ to;A;B;C\r\nA;-;1,5\r\nB;1250;-;\r\nC;;3;-\r\n",
        "A\tB\tC\nA\t0\t1.5\t0\nB\t1250\t0\t0\nC\t0\t3\t0\n", "A,B,C\n0,1.5,0\n1250,0,0\n0,3,0\n",
        "0 1.5 0\n1250 0 0\n0 3 0\n", ",B,A\nA,1.5,\nB,,1250\nC,3,\n"}) {
    EXPECT_EQ(demands_in(text), traffic) << text;
  }
  EXPECT_EQ(demands_in(",0,1,2\n0,0,1.5,0\n1,1250,0,0\n2,0,3,0\n", "source,target\n0,1\n1,2\n"),
            traffic);
  EXPECT_EQ(demands_in("0,1.5,0\n1250,0,0\n0,3,0\n", "source,target\n0,1\n1,2\n"), traffic);
}

TEST(Traffic, TakesALooseSpellingOnlyWhereOneNodeHasIt) {
  const std::string network = "source,target\nZürich,Bern\nab,AB\n";
  EXPECT_EQ(demands_in(",ZÜRICH,BERN\nZu\u0308rich,0,2\n", network),
            (std::vector<Demand>{{"D0", 0, 1, {{"value", 2}}}}));
  EXPECT_THAT(refusal([&] { demands_in("from,to,value\nBern,Ab,1\n", network); }),
              HasSubstr(R"(no node "Ab")"));
}

TEST(Traffic, DoesNotMixUpIdsAndLabelsThatAreNumbers) {
  const std::string network =
      R"({"nodes": [{"id": "0", "name": "1"}, {"id": "1", "name": "2"}, {"id": "2", "name": "3"}], "demands": [{"source": "0", "target": "1", "value": 5}]})";
  EXPECT_THAT(refusal([&] { demands_in("from,to,value\n1,3,5\n0,1,2\n", network); }),
              HasSubstr("use only ids or only names"));
  EXPECT_EQ(demands_in("from,to,value\n1,3,5\n", network),
            (std::vector<Demand>{{"D0", 0, 2, {{"value", 5}}}}));
  EXPECT_EQ(demands_in(network, network), parse_instance(network).demands);
}

TEST(Traffic, MatchesRepeatedDemandsOfSeveralPeriodsByTheirIds) {
  const Scratch scratch;
  Notes notes;
  Instance instance = parse_instance(links);
  read_periods({scratch.write("1", "id,from,to,value\ngold,A,B,8\nsilver,A,B,2\n"),
                scratch.write("2", "id,from,to,value\nsilver,A,B,9\nother,A,B,1\n")},
               instance, notes);
  EXPECT_EQ(instance.demands, (std::vector<Demand>{{"gold", 0, 1, {{"values", List{8, 1}}}},
                                                   {"silver", 0, 1, {{"values", List{2, 9}}}}}));
}

TEST(Traffic, NamesWhatItCannotRead) {
  for (const auto& [text, cause] : std::map<std::string, std::string>{
           {"source,target,value\nA,Q,1\n", R"(line 2: the network has no node "Q")"},
           {"source,target,value\nA,B,\n", "line 2: the demand has no value"},
           {links, "no column \"value\""},
           {",A,B,Total\nA,0,1,4\nB,1,0,1\n", R"(line 1: the network has no node "Total")"},
           {",A,B\nA,0,1\nA,1,0\n", R"(line 3: node "A" is listed twice)"},
           {",A,B\nA,0,1,2\n", "line 2: 3 figures for 2 columns"},
           {",A,B\nA,0,-1\n", "line 2, column 3: must not be negative"},
           {",A,B\nA,0,nan\n", "finite"},
           {"0,1,2\n3,4,5\n", "needs 3 rows and 3 columns"},
           {"  A B C\nA -   7\n", "line 2: a cell is missing"},
           {"from;to;value\nA;B;1.200\nA;C;800\n", "ambiguous"},
           {",P,Q\nP,0,1\n", R"(such as "A")"}}) {
    EXPECT_THAT(refusal([&] { demands_in(text); }), HasSubstr(cause)) << text;
  }
  EXPECT_THAT(refusal([] { demands_in("0,1,2\n1,0,5\n2,5,0\n", "source,target\n0,1\n1,2\n"); }),
              HasSubstr("could be labels or traffic"));
}

}  // namespace
}  // namespace lambdaplan::test
