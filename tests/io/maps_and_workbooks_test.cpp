// Drawn maps and workbooks, read and written.
#include "base/text.hpp"
#include "io/formats.hpp"
#include "io/syntax/json.hpp"
#include "lambdaplan/report.hpp"
#include "schema/record.hpp"
#include "tests/support/command.hpp"
#include "tests/support/files.hpp"
#include "tests/support/zipped.hpp"

namespace lambdaplan::test {
namespace {

using testing::HasSubstr;

std::string point(const std::string& name, const std::string& at) {
  return "<Placemark><name>" + name + "</name><Point><coordinates>" + at +
         "</coordinates></Point></Placemark>";
}

std::string line(const std::string& name, const std::string& through,
                 const std::string& more = "") {
  return "<Placemark><name>" + name + "</name>" + more + "<LineString><coordinates>" + through +
         "</coordinates></LineString></Placemark>";
}

std::string kml(const std::string& placemarks) { return "<kml>" + placemarks + "</kml>"; }

/// On the equator and a meridian, where a degree is 111.195 km.
const std::string sites =
    point("A", "10,0") + point("B", "11,0.001") + point("C", "13,0") + point("D", "12,1");

TEST(DrawnLines, BecomeALinkBetweenEachTwoSitesThatTheyPass) {
  EXPECT_EQ(outline(kml(sites + line("trunk", "10,0 13,0"))).links, "A-B 111.195, B-C 222.39");
  const Outline joined =
      outline(kml(sites + line("one", "10,0 10.5,0") + line("two", "13,0 10.5,0")));
  EXPECT_EQ(joined.links + joined.warnings, "A-B 111.195, C-B 222.39");
  const std::string stated =
      R"(<ExtendedData><Data name="Length in km"><value>600</value></Data></ExtendedData>)";
  EXPECT_EQ(outline(kml(sites + line("trunk", "10,0 13,0", stated))).links, "A-B 200, B-C 400");
}

TEST(DrawnLines, ThatBranchGoOnToTheNearestSite) {
  const std::string ends = point("A", "10,0") + point("C", "13,0") + point("D", "12,2");
  EXPECT_EQ(outline(kml(ends + line("trunk", "10,0 13,0") + line("spur", "12,2 12,0"))).links,
            "A-C 333.585, D-C 333.585");
}

TEST(DrawnLines, ThatJoinNoSitesAreNamed) {
  const std::string text = kml(sites + line("trunk", "10,0 11,0") + line("short", "13,0 12.1,1"));
  EXPECT_THAT(outline(text).warnings, HasSubstr(R"(join no two sites: "short")"));
  const Outline wider = outline(text, {{"snap_m", 12000}});
  EXPECT_EQ(wider.instance.links.size(), 2);
  EXPECT_EQ(wider.warnings, "");
  EXPECT_THAT(refusal([] { outline(kml(point("A", "500000,5500000"))); }), HasSubstr("EPSG:4326"));
}

TEST(DrawnLines, TakeTheirSitesFromAnotherFileOrFromTheirEnds) {
  const std::string lines = kml(line("trunk", "10,0 13,0"));
  EXPECT_EQ(outline(lines, {}, kml(sites)).links, "A-B 111.195, B-C 222.39");
  EXPECT_EQ(outline(lines).links, "N0-N1 333.585");
}

TEST(Workbook, HasCellsOfEveryKindRead) {
  const std::string sheet = content_of(project_file("tests/samples/links.sheet.xml"));
  const std::string strings =
      "<sst><si><t>From</t></si><si><r><t>T</t></r><r><t>o</t></r></si><si><t>東京</"
      "t><rPh><t>トウキョウ</t></rPh></si></sst>";
  EXPECT_EQ(outline(workbook_of(sheet, strings)).links, R"(東京-7 1.5, 7-"Old" Mill; east 1.234)");
  EXPECT_THAT(
      refusal([&] { outline(workbook_of(replaced(sheet, "<v>1500</v>", ""), strings)); }),
      HasSubstr(R"*(sheet "Sheet1": line 3: "Length (m)" must be a number, not "=500*3")*"));
  EXPECT_THAT(refusal([&] { outline(workbook_of(sheet)); }), HasSubstr("xl/a.xml: line 2"));
}

TEST(Workbook, RepeatsACellThatIsMergedDownwards) {
  const auto cell = [](const std::string& at, const std::string& text) {
    return "<c r='" + at + "' t='str'><v>" + text + "</v></c>";
  };
  const std::string rows = "<row>" + cell("A1", "From") + cell("B1", "To") + "</row><row>" +
                           cell("A2", "P") + cell("B2", "Q") + "</row><row>" + cell("B3", "R") +
                           "</row>";
  EXPECT_EQ(
      outline(
          workbook_of("<worksheet><sheetData>" + rows +
                      "</sheetData><mergeCells><mergeCell ref='A2:A3'/></mergeCells></worksheet>"))
          .links,
      "P-Q, P-R");
}

TEST(Workbook, HasItsSheetsFoundByContentOrByName) {
  const std::vector<Table> tables{
      {"Sheet1", {"From", "To", "Gbps"}, {{"A", "B", 5}}},
      {"Sheet2", {"From", "To", "km"}, {{"A", "B", 70}, {"B", "C", 85}}},
      {"2030", {"", "A", "C"}, {{"A", 0, 9}, {"C", 8, 0}}}};
  const Outline plain = outline(to_xlsx(tables));
  EXPECT_EQ(plain.links + "; " + plain.demands, "A-B 70, B-C 85; A>B 5");
  EXPECT_THAT(plain.remarks, HasSubstr(R"(leaves out "2030")"));
  EXPECT_EQ(outline(to_xlsx(tables), {{"sheets", List{"2030"}}}).demands, "A>C 9, C>A 8");
  EXPECT_THAT(refusal([&] {
                outline(to_xlsx({{"Notes", {"Read me"}}}));
              }),
              HasSubstr(R"(the sheets are "Notes")"));
}

TEST(Workbook, OfTheOldKindIsRefusedIfItHasFormulas) {
  EXPECT_THAT(
      refusal([] {
        outline(content_of(project_file("tests/inputs/wrong-advice-in-refusals/formula.xls")));
      }),
      HasSubstr("save it as .xlsx"));
}

TEST(Workbook, ThatIsDamagedIsRefused) {
  for (const std::string name : {"wrong-advice-in-refusals/old.xls", "format-xlsx/plain.xlsx"}) {
    const std::string bytes = content_of(project_file("tests/inputs/" + name));
    EXPECT_THAT(refusal([&] { outline(bytes.substr(0, bytes.size() / 2)); }), HasSubstr("damaged"));
  }
  EXPECT_THAT(refusal([] {
                outline(zipped({{"links.csv", "From,To\nA,B\n"}}));
              }),
              HasSubstr(R"(unpack it, and give one of "links.csv")"));
}

TEST(Exports, KeepNamesAsTextAndGiveTheNetworkBack) {
  const Scratch scratch;
  const std::string network = scratch.write("links.csv", "From,To,km\n=1+1,007,70\n007,<b>&,85\n");
  const std::string nodes =
      scratch.write("nodes.csv", "id,lon,lat\n=1+1,8.1,50.2\n007,8.9,50.45\n<b>&,9.3,49.9\n");
  std::vector<std::string> words{"rwa",          network, "--traffic", "uniform",
                                 "--iterations", "5",     "--geojson", scratch.path("map.json")};
  EXPECT_THAT(run_command(words).err, HasSubstr(R"(needs "lon" and "lat")"));
  words.insert(words.end(), {"--nodes", nodes, "-o", scratch.path("plan.json")});
  ASSERT_EQ(run_command(words).exit_code, 0);
  ASSERT_EQ(
      run_command({"report", scratch.path("plan.json"), "-o", scratch.path("plan.xlsx")}).exit_code,
      0);

  const std::string map = content_of(scratch.path("map.json"));
  EXPECT_EQ(outline(map).links, "=1+1-007 70, 007-<b>& 85");
  const Value parsed = io::parse_json(map);
  // Each end sends 10 lightpaths to each of the two other nodes.
  EXPECT_EQ(Record(parsed, "").records("features").back().record("properties").number("forward"),
            20);

  const std::string book = content_of(scratch.path("plan.xlsx"));
  EXPECT_EQ(outline(book).links, "=1+1-007, 007-<b>&");
  io::Archive archive(book);
  for (const std::string& part : archive.names())
    EXPECT_EQ(archive.unpack(part).find("<f>"), std::string::npos);
}

}  // namespace
}  // namespace lambdaplan::test
