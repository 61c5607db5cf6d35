// Rates, media, statuses and delays under the headings that inventories give them.
#include "lambdaplan/models.hpp"
#include "lambdaplan/verify.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/files.hpp"

namespace lambdaplan::test {
namespace {

using testing::Contains;
using testing::HasSubstr;
using testing::IsEmpty;

constexpr std::string_view inventory_triangle = "From,To,km\nA,B,100\nB,C,100\nA,C,500\n";
constexpr std::string_view inventory_demand = "From,To,Gbit/s\nA,C,100\n";

/// Of two links in a row, with one more column.
std::string chain_with(const std::string& heading, const std::string& first,
                       const std::string& second) {
  return "From,To," + heading + "\nA,B," + first + "\nB,C," + second + "\n";
}

SavedPlan planned_by(std::string_view model, const Instance& instance,
                     const Fields& settings = {}) {
  Notes notes;
  return solve(model, {instance, settings}, for_iterations(200), notes).plan;
}

TEST(Inventory, GivesALinksRateUnderAnyUsualHeading) {
  const auto first_link = [](const std::string& heading, const std::string& cell) {
    return outline(chain_with(heading, cell, cell), {}, "", inventory_demand)
        .instance.links[0]
        .fields;
  };
  for (const char* const heading : {"Link capacity (Gbit/s)", "Bandwidth (Gbit/s)", "Speed",
                                    "Throughput", "Gbit/s", "Bit rate"})
    EXPECT_EQ(first_link(heading, "40"), (Fields{{"capacity", 40}})) << heading;
  EXPECT_EQ(first_link("Rate (Mbps)", "500"), (Fields{{"capacity", 0.5}}));
  EXPECT_EQ(first_link("Port speed", "10G"), (Fields{{"capacity", 10}}));
  EXPECT_EQ(first_link("Installed (Gbit/s)", "40"), (Fields{{"installed_capacity", 40}}));
  EXPECT_EQ(first_link("Speed,Installed capacity", "10,40"), (Fields{{"installed_capacity", 40}}));
  EXPECT_EQ(first_link("Speed,Link capacity", "10,40"), (Fields{{"capacity", 40}}));
  for (const char* const heading :
       {"Bandwidth (MHz)", "Error rate", "Installed", "Used (Gbit/s)", "Rate (%)", "Speed (km/h)"})
    EXPECT_EQ(first_link(heading, "40"), Fields()) << heading;
  EXPECT_EQ(first_link("LinkSpeed,LinkSpeedUnits", "622,M"), Fields());

  const std::string thin = chain_with("Link capacity (Gbit/s)", "50", "1000");
  EXPECT_EQ(planned_by("spare", outline(thin, {}, "", inventory_demand).instance).status,
            Status::infeasible);
}

TEST(Inventory, TellsWiresFromRadio) {
  for (const char* const heading : {"Technology", "Media", "Medium"}) {
    const Instance mixed = parse_instance(chain_with(heading, "Fibre", "60 GHz"));
    EXPECT_EQ(mixed.links[0].fields, (Fields{{"wired", true}}));
    EXPECT_EQ(mixed.links[1].fields, (Fields{{"wired", false}}));
    EXPECT_EQ(parse_instance(chain_with(heading, "ethernet", "")).links[0].fields,
              (Fields{{"wired", true}}));
  }
}

TEST(Inventory, KeepsTheRateOfEachDirection) {
  const std::string sites = "Site,x,y\nA,0,0\nB,100,0\n";
  for (const std::string rows : {"A,B,0.1\nB,A,0.01\n", "B,A,0.01\nA,B,0.1\n"}) {
    const auto share = [&](const std::string& demands) {
      const Outline mesh =
          outline("From,To,Capacity (Gbps)\n" + rows, {}, sites, "From,To,Mbps\n" + demands);
      return planned_by("wireless", mesh.instance).objective.value();
    };
    EXPECT_NEAR(share("A,B,1\n"), 100, 0.02);
    EXPECT_NEAR(share("B,A,1\n"), 10, 0.002);
    EXPECT_NEAR(share("A,B,1\nB,A,1\n"), 1 / (0.01 + 0.1), 0.002);
  }
  const std::string one_way = "From,To,Capacity\nA,B,0\nB,A,5\n";
  EXPECT_NEAR(planned_by("wireless", outline(one_way, {}, sites, "From,To,value\nB,A,1\n").instance)
                  .objective.value(),
              5, 0.001);
}

TEST(Inventory, LeavesOutLinksThatAreNotInService) {
  const auto links_used = [](const std::string& heading, const std::string& first,
                             const std::string& second) {
    const Instance given =
        outline(chain_with(heading, first, second), {}, "", "From,To,value\nA,B,1\n").instance;
    return planned_by("rwa", given).instance.value().links.size();
  };
  for (const auto& [heading, first, second] :
       std::vector<std::array<std::string, 3>>{{"State", "live", "planned"},
                                               {"Admin state", "up", "down"},
                                               {"Lifecycle", "", "retired"},
                                               {"Phase", "existing", "future"},
                                               {"Active", "yes", "no"},
                                               {"In service", "Y", "N"},
                                               {"Planned", "no", "yes"},
                                               {"Planned", "", "x"},
                                               {"Status,Admin state", "live,up", "live,down"}})
    EXPECT_EQ(links_used(heading, first, second), 1) << heading;
  EXPECT_EQ(links_used("State", "OK", "TX"), 2);
  EXPECT_EQ(links_used("Phase", "1", "0"), 2);
  EXPECT_EQ(links_used("Planned", "2027", "1"), 2);
  EXPECT_THAT(refusal([&] { links_used("State", "live", "soon"); }),
              HasSubstr(R"(line 3: "State" has the unknown status "soon")"));
}

TEST(Inventory, LeavesOutOnlyTheDemandsThatAreGivenUp) {
  EXPECT_EQ(outline(inventory_triangle, {}, "",
                    "From,To,value,Status\nA,B,1,live\nA,Gone,,Cancelled\nA,C,2,planned\nB,C,3,"
                    "ordered\nC,A,4,ceased\n")
                .demands,
            "A>B 1, A>C 2, B>C 3");
  EXPECT_EQ(outline(inventory_triangle, {}, "",
                    "From,To,value,Active,In service\nA,B,1,no,no\nA,C,2,yes,no\n")
                .demands,
            "A>C 2");
}

TEST(Inventory, LeavesOutSitesThatAreNotInService) {
  const std::string sites = "Site,Status\nA,live\nB,planned\nC,live\n";
  const Outline without = outline(inventory_triangle, {}, sites, inventory_demand);
  EXPECT_EQ(without.nodes, "A C");
  EXPECT_EQ(without.links, "A-C 500");
  EXPECT_EQ(without.demands, "A>C 100");
  EXPECT_THAT(refusal([&] { outline(inventory_triangle, {}, sites, "From,To,value\nA,B,1\n"); }),
              HasSubstr(R"(ends at the site "B" (planned))"));
  for (const char* const whole :
       {"Site,Status\nA,planned\nB,planned\nC,planned\n", "Site,State\nA,OK\nB,TX\nC,IN\n"})
    EXPECT_EQ(outline(inventory_triangle, {}, whole).instance,
              outline(inventory_triangle, {}, "Site,Region\nA,x\nB,y\nC,z\n").instance);
}

TEST(Inventory, HalvesARoundTrip) {
  for (const auto& [heading, ms] : {std::pair("Two-way delay (ms)", 1.5),
                                    {"2-way latency", 1.5},
                                    {"RTD latency (ms)", 1.5},
                                    {"RTD (ms)", 1.5},
                                    {"Round-trip time (ms)", 1.5},
                                    {"One-way delay (ms)", 3}}) {
    const std::string demands = std::string("From,To,Gbit/s,") + heading + "\nA,C,100,3\n";
    EXPECT_EQ(
        outline(inventory_triangle, {{"optical", true}}, "", demands).instance.demands[0].fields,
        (Fields{{"value", 100}, {"max_ms", ms}}))
        << heading;
  }
}

TEST(Inventory, APlanFailsOnceAComputedValueIsStale) {
  const Instance given = outline("From,To\nA,B\nB,C\n", {},
                                 "Site,lon,lat\nA,8,47\nB,9,47\nC,9,47.5\n", inventory_demand)
                             .instance;
  SavedPlan longer = planned_by("flexgrid", given);
  EXPECT_THAT(verify(longer), IsEmpty());
  longer.instance.value().links[0].fields.set("length_km", 200);
  EXPECT_THAT(verify(longer), Contains(HasSubstr(R"(link "L0": the computed "snr_db")")));
  // Without the mark it is a measurement.
  longer.instance.value().links[0].fields.erase("computed");
  EXPECT_THAT(verify(longer), IsEmpty());

  SavedPlan moved = planned_by("wireless", given);
  moved.instance.value().nodes[2].fields.set("lon", 9.1);
  EXPECT_THAT(verify(moved), Contains(HasSubstr(R"(link "L1": the computed "length_km")")));
  EXPECT_THAT(verify(moved), Contains(HasSubstr(R"(the computed "x" and "y")")));
}

}  // namespace
}  // namespace lambdaplan::test
