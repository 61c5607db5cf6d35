// The rules that all readers share, on files unlike those of tests/inputs.
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::HasSubstr;

const std::string three_towns = "id,lon,lat\nA,8.1,50.2\nB,8.9,50.45\nC,9.3,49.9\n";

TEST(Headings, FindTheEndsAndTheLengthUnderManyNames) {
  for (const std::string header :
       {"A End,Z End,Route length [km]", "from_city,to_city,dist_km", "Site1,Site2,LengthKm",
        "start node,end node,Span (km)", "u,v,len",
        "ORIGIN_NODE_UNIQUE_NAME,DESTINATION_NODE_UNIQUE_NAME,LENGTH_KM", "Source,Target,Length/km",
        "From,To,Distance in kilometres", "From,To,Length\n,,(km)",
        "Last mile links from A to B\n\nFrom,To,Kilometers"}) {
    const Outline read = outline(header + "\nA,B,70\nB,C,85\n");
    EXPECT_EQ(read.links + read.warnings, "A-B 70, B-C 85") << header;
  }
  EXPECT_EQ(outline("From,To,Cable length (m)\nA,B,700\n").links, "A-B 0.7");
  EXPECT_EQ(outline("From;To;Length\nA;B;1.200,5 km\nB;C;10 mi\n").links,
            "A-B 1200.5, B-C 16.0934");
}

TEST(Headings, DoNotTakeOtherFiguresForALength) {
  for (const std::string heading :
       {"Loss (dB/km)", "Cost per km", "Mast height (m)", "Wavelength (nm)", "Delay (ms)", "EUR/km",
        "Slack (m)", "Contract length (months)"}) {
    EXPECT_EQ(outline("From,To," + heading + "\nA,B,7\n").links, "A-B") << heading;
  }
  const std::string two = "From,To,Duct km,Fibre km\nA,B,7,8\n";
  EXPECT_THAT(outline(two).warnings, HasSubstr(R"("Duct km", but could be "Fibre km")"));
  const Outline settled = outline(two, {{"length", "Fibre km"}});
  EXPECT_EQ(settled.links + settled.warnings, "A-B 8");
  EXPECT_THAT(refusal([] { outline("Von,Nach,Weite\nA,B,7\nB,C,8\n"); }),
              HasSubstr(R"(The headings here are "Von", "Nach", "Weite")"));
}

TEST(Fields, AreRefusedWhereMostOfTheirValuesFit) {
  EXPECT_THAT(refusal([] { outline("From,To,Fibers\nA,B,1\nB,C,2\nC,A,tow\n"); }),
              HasSubstr(R"(line 4: "Fibers" must be a number)"));
  EXPECT_THAT(outline("From,To,Fibers\nA,B,G.652\nB,C,G.655\n").warnings,
              HasSubstr(R"("Fibers" is left out)"));
  EXPECT_THAT(
      refusal([] {
        outline(
            R"({"graph": {}, "nodes": [{"id": 1}, {"id": 2}], "edges": [{"source": 1, "target": 2, "length": NaN}]})");
      }),
      HasSubstr(R"(edges[0]: "length" must be a finite number)"));
}

TEST(Traffic, IsConvertedToOneUnit) {
  const std::string ring = "From,To\nA,B\nB,C\n";
  EXPECT_EQ(outline(ring, {}, "", "From,To,Rate\nA,B,400M\nB,C,1.2 Tbit/s\nC,A,100GE\n").demands,
            "A>B 0.4, B>C 1200, C>A 100");
  const Outline megabits =
      outline(ring, {}, "", "From,To,Peak traffic (Mbit/s)\nA,B,400\nB,C,1G\n");
  EXPECT_EQ(megabits.demands, "A>B 400, B>C 1000");
  EXPECT_EQ(megabits.instance.unit_gbps, 1e-3);
}

TEST(Units, AreFoundInTitlesCornersAndColumnsOfTheirOwn) {
  const std::string line = "From,To\nA,B\nB,C\n";
  EXPECT_EQ(outline("All lengths in metres\nFrom,To,Length\nA,B,700\n").links, "A-B 0.7");
  EXPECT_EQ(outline("From,To,Length,Unit\nA,B,700,m\nB,C,2,km\n").links, "A-B 0.7, B-C 2");
  EXPECT_EQ(outline("miles,A,B\nA,0,10\nB,10,0\n").links, "A-B 16.0934");
  EXPECT_THAT(outline("From,To,Length\nA,B,900 m\nB,C,850\n").warnings,
              HasSubstr("only some cells"));
  EXPECT_EQ(outline(line, {}, "", "Traffic (Mbit/s)\n,A,B\nA,0,1000\nB,x,0\n").instance.unit_gbps,
            1e-3);
  EXPECT_EQ(outline(line, {}, "", "from,to,bandwidth,unit\nA,B,100,Mbps\nB,C,10,GB/s\n").demands,
            "A>B 0.1, B>C 80");
}

TEST(Traffic, GoesTheWayThatItsTableSays) {
  const auto demands = [](const std::string& text) {
    return outline("From,To\nA,B\nB,C\n", {}, "", text).demands;
  };
  EXPECT_EQ(demands("from,to,value,bidirectional\nA,B,1,yes\nB,C,2,no\n"), "A>B 1, B>C 2, B>A 1");
  EXPECT_EQ(demands("To \\ From,A,B\nA,0,1\nB,0,0\n"), "B>A 1");
  EXPECT_EQ(demands(",,To\n,,A,B\nFrom,A,0,1\n,B,2,0\n"), "A>B 1, B>A 2");
  EXPECT_EQ(demands("A B 10\nB C 20\n"), "A>B 10, B>C 20");
}

TEST(Traffic, InAMatrixKeepsToItsLabelsOrSaysWhichOrderItTakes) {
  const std::string ring = "From,To\nSite B,Site A\nSite A,Site C\n";
  EXPECT_EQ(outline(ring, {}, "", ",,Site A,Site B\n,Site A,0,1\n,Site B,2,0\n").demands,
            "Site A>Site B 1, Site B>Site A 2");
  const std::string bare = "0,5,0\n0,0,0\n0,0,0\n";
  EXPECT_THAT(outline(ring, {}, "", bare).warnings, HasSubstr("Site B, Site A, Site C"));
  const Outline listed = outline(ring, {}, "id,receivers\nSite C,1\nSite A,1\nSite B,1\n", bare);
  EXPECT_EQ(listed.demands + listed.warnings, "Site C>Site A 5");
  EXPECT_THAT(
      refusal([&] { outline(ring, {}, "", ",Site A,Site B,Total\nSite A,0,1,7\nSite B,2,0,2\n"); }),
      HasSubstr("do not equal the sums"));
  EXPECT_THAT(refusal([] { outline(",A,B,C\nA,0,1,2\nB,7,0,3\nC,2,9,0\n"); }),
              HasSubstr("`demands`"));
}

TEST(Directions, StayAsTheyAreWhereTheFileIsClear) {
  const Outline ring = outline(
      "graph [ directed 1 node [ id 0 ] node [ id 1 ] node [ id 2 ] "
      "edge [ source 0 target 1 ] edge [ source 1 target 2 ] edge [ source 2 target 0 ] ]");
  EXPECT_EQ(ring.links + ring.warnings, "0>1, 1>2, 2>0");
  const Outline arcs = outline("3 3\n0 1\n1 2\n2 0\n");
  EXPECT_EQ(arcs.links, "0>1, 1>2, 2>0");
  EXPECT_THAT(arcs.warnings, HasSubstr("all are one-way"));
  EXPECT_EQ(outline("From,To,km\nA,B,10\nB,A,25\n").links, "A-B 10, B-A 25");
}

TEST(Directions, PairWhatIsListedBothWaysDespiteOneOddRow) {
  const std::string both = "From,To,km\nA,B,10\nB,A,10\nB,C,20\nC,B,20\nC,D,30\n";
  const Outline missing = outline(both);
  EXPECT_EQ(missing.links, "A-B 10, B-C 20, C-D 30");
  EXPECT_THAT(missing.warnings, HasSubstr("C–D"));
  EXPECT_EQ(outline(both + "D,C,3\n").links, "A-B 10, B-C 20, C-D 30, D-C 3");
  EXPECT_EQ(outline(both, {{"links", "two-way"}}).instance.links.size(), 5);
  EXPECT_THAT(outline("id,From,To\nL1,A,B\nL2,B,A\n").warnings,
              HasSubstr(R"(merged into their opposites: "L2")"));
  const Outline shared = outline("id,From,To\nx,A,B\nx,B,A\n");
  EXPECT_EQ(shared.links + shared.warnings, "A-B");
}

TEST(Names, ThatDifferOnlyInSpellingAreMergedOnRequest) {
  const std::string text = "From,To\nNew York,Zürich\nzurich,Bern\nBern,New_York\n";
  EXPECT_THAT(outline(text).warnings, HasSubstr("`spelling=loose`"));
  EXPECT_EQ(outline(text, {{"spelling", "loose"}}).links,
            "New York-Zürich, Zürich-Bern, Bern-New York");
  EXPECT_EQ(outline(text, {{"spelling", "exact"}}).warnings, "");
  const std::string labelled = R"(graph [ node [ id 0 label "Bern" ] node [ id 1 label "BERN" ] ])";
  EXPECT_THAT(outline(labelled).warnings, HasSubstr("spelled almost alike"));
  EXPECT_EQ(outline(replaced(labelled, "BERN", "Bern")).warnings, "");
}

TEST(Positions, StayMetresInAYardAndDegreesAcrossAnOcean) {
  for (const std::string yard :
       {"id,x,y\nA,0,0\nB,80,0\nC,80,60\n", "id,x,y\nA,2.5,3.1\nB,60.2,7.7\nC,31.9,58.4\n"}) {
    const Outline read = outline(yard);
    EXPECT_TRUE(read.instance.nodes[1].fields.contains("x"));
    EXPECT_EQ(read.remarks + read.warnings, "");
  }
  const std::string far = three_towns + "P,115.9,-31.9\n";
  const Outline cable = outline("From,To,Length\nA,B,70\nB,C,85\nC,P,14800\n", {}, far);
  EXPECT_EQ(cable.links + cable.warnings, "A-B 70, B-C 85, C-P 14800");
  EXPECT_THAT(outline("From,To\nA,B\nB,C\nC,P\n", {}, far).warnings,
              HasSubstr(R"(far from the rest: "P")"));
  EXPECT_THAT(outline("id,X,Y\nA,8.1,50.2\nB,13.4,52.5\nC,11.6,48.1\n").warnings,
              HasSubstr("look like degrees"));
}

TEST(Lengths, ThatDoNotFitThePositionsDrawAWarning) {
  const auto with = [](const std::string& links, const Fields& settings = {}) {
    return outline(links, settings, three_towns);
  };
  EXPECT_EQ(with("From,To,Length\nA,B,70000\nB,C,85000\n").links, "A-B 70, B-C 85");
  const std::string mislabelled = "From,To,km\nA,B,70000\nB,C,85000\n";
  EXPECT_THAT(with(mislabelled).warnings, HasSubstr("`length_unit=m`"));
  EXPECT_EQ(with(mislabelled, {{"length_unit", "m"}}).links, "A-B 70, B-C 85");
  EXPECT_THAT(with("From,To,Length\nA,B,45\nB,C,50\nC,A,68\n").warnings,
              HasSubstr("`length_unit=mi`"));
  EXPECT_THAT(with("From,To,Length\nA,B,70\nB,C,8.5\nC,A,110\n").warnings,
              HasSubstr(R"(8.5 km for "B–C")"));
  EXPECT_EQ(with("From,To,Length\nB,C,8.5\n", {{"length", "none"}}).links, "B-C 67.466");
}

TEST(DistanceMatrices, AreReadInAnyFormAndNeverPassForAList) {
  for (const std::string text :
       {",A,B,C\nA,0,7,0\nB,7,0,8\nC,0,8,0\n", "km;c;a;b\nA;-;-;7\nB;8;7;-\nC;-;-;8\n",
        "Distances\n,A,B,C\nA\nB,7\nC,,8\n", "A B C\nA 0 7 inf\nB 7 0 8\nC inf 8 0\n"}) {
    EXPECT_EQ(outline(text).links, "A-B 7, B-C 8") << text;
  }
  EXPECT_EQ(outline("0 7 0\n7 0 8\n0 8 0\n").links, "1-2 7, 2-3 8");
  EXPECT_THAT(refusal([] { outline(",A,B,C\nA,0,7,0\nB,7,0,8\nC,0,8,0\nSum,7,15,8\n"); }),
              HasSubstr("the same nodes"));
  EXPECT_THAT(refusal([] { outline("A,1,7,3\nB,7,2,8\nC,5,8,4\n"); }), HasSubstr("unknown format"));
}

TEST(EdgeLists, AreToldFromFilesThatStartWithCounts) {
  EXPECT_EQ(outline("1 2\n2 3\n3 1\n").links, "1-2, 2-3, 3-1");
  EXPECT_EQ(outline("# source target length\n1 2 7\n").links, "1-2 7");
  EXPECT_EQ(outline("3 2\n1 2 7.5\n2 3 8\n").links, "1-2 7.5, 2-3 8");
  EXPECT_EQ(outline("New York,Boston,306\nBoston,Albany,272\n").links,
            "New York-Boston 306, Boston-Albany 272");
  EXPECT_EQ(outline("a b {'length': 7, 'lit': True}\nb c {}\n").links, "a-b 7, b-c");
  EXPECT_THAT(refusal([] { outline("3\n3\n1 2 70\n2 3 85\n"); }), HasSubstr("announces 3 links"));
  EXPECT_THAT(refusal([] { outline("1 2 70\n2 3 85\n3 1"); }), HasSubstr("line 3"));
}

}  // namespace
}  // namespace lambdaplan::test
