// Breaks a valid flexgrid plan on purpose.
#include "lambdaplan/verify.hpp"
#include "tests/support/breaks.hpp"

namespace lambdaplan::test {
namespace {

// A ring A-B-C-D with the chord B-D. P is regenerated at B on its working route, and protected over
// D. The transceivers cost 14, the 7 link crossings 0.7, their 16 slots 0.16, and blocking X
// costs 5.
const std::string valid_grid_plan =
    R"({"model": "flexgrid", "status": "feasible", "objective": 19.86,
 "instance": {
  "nodes": [{"id": "A"}, {"id": "B", "regenerates": true}, {"id": "C"}, {"id": "D"}],
  "links": [{"id": "AB", "source": "A", "target": "B", "length_km": 300, "snr_db": 20, "risks": ["north"]},
            {"id": "BC", "source": "B", "target": "C", "length_km": 400, "snr_db": {"fast": 20}, "slots": 6},
            {"id": "CD", "source": "C", "target": "D", "length_km": 100, "snr_db": 23, "risks": ["south"]},
            {"id": "AD", "source": "A", "target": "D", "length_km": 200, "snr_db": 23, "occupied": [7]},
            {"id": "BD", "source": "B", "target": "D", "length_km": 500, "snr_db": 20, "fibers": 1, "risks": ["chord"]}],
  "demands": [{"id": "P", "source": "A", "target": "C", "value": 200, "protection": "node", "via": ["A", "B"],
               "max_km": 700, "diverse": "g"},
              {"id": "U", "source": "D", "target": "B", "value": 100, "modes": ["far"], "diverse": "g"},
              {"id": "X", "source": "A", "target": "B", "value": 50, "blocking_cost": 0.1},
              {"id": "Nil", "source": "A", "target": "B", "value": 0},
              {"id": "Loop", "source": "A", "target": "A", "value": 10}],
  "flexgrid": {"slots": 8, "bidirectional": true, "channel_cost": 0.1, "slot_cost": 0.01, "margin_db": 1, "terminal_snr_db": 30,
   "modes": [{"id": "far", "rate": 100, "slots": 2, "cost": 1, "reach_km": 500},
             {"id": "fast", "rate": 200, "slots": 3, "cost": 2, "snr_db": 18.5, "baud_gbd": 32}]}},
 "lightpaths": [{"source": "A", "target": "B", "links": ["AB"], "mode": "fast", "slot": 0},
                {"source": "B", "target": "C", "links": ["BC"], "mode": "fast", "slot": 3},
                {"source": "A", "target": "C", "links": ["AD", "CD"], "mode": "far", "slot": 2},
                {"source": "A", "target": "C", "links": ["AD", "CD"], "mode": "far", "slot": 5},
                {"source": "D", "target": "B", "links": ["BD"], "mode": "far", "slot": 6}],
 "routes": [{"demand": "P", "segments": [[0], [1]]}, {"demand": "P", "segments": [[2, 3]]},
            {"demand": "U", "segments": [[4]]}],
 "blocked": [{"demand": "X", "reason": "spectrum"}]})";

const std::vector<Break> grid_breaks{
    {"Objective", "19.86", "19.85", "its decisions give 19.86"},
    {"LinksOwnCost", R"("slots": 6)", R"("slots": 6, "slot_cost": 1.01)", "decisions give 22.86"},
    {"UnknownMode", R"("mode": "fast")", R"("mode": "slow")", R"(unknown mode "slow")"},
    {"FractionalSlot", R"("slot": 0)", R"("slot": 0.5)", "must be a whole number"},
    {"BrokenLightpath", R"(["AD", "CD"])", R"(["AD", "BC"])", R"(link "BC" does not touch)"},
    {"OneWayLinks", R"("nodes")", R"("directed": true, "nodes")", "cannot work both ways"},
    {"BeyondTheBand", R"("slot": 6)", R"("slot": 7)", R"(slots 7 to 8, but link "BD" has only 8)"},
    {"BeyondTheLinksBand", R"("slot": 3)", R"("slot": 4)", R"(link "BC" has only 6 slots)"},
    {"FarBeyondTheBand", R"("slot": 6)", R"("slot": 2147483646)", "has only 8"},
    {"Occupied", R"("slot": 5)", R"("slot": 6)", R"(slot 7 on link "AD", which is occupied)"},
    {"Overlap", R"("slot": 5)", R"("slot": 3)", R"(lightpaths[2], lightpaths[3] take slot 3)"},
    {"DarkLink", R"("fibers": 1)", R"("fibers": 0)", "which has 0 fibres"},
    {"Reach", R"("reach_km": 500)", R"("reach_km": 499.99999)", "500 km long, beyond the reach"},
    {"NoLength", R"("length_km": 500,)", "", R"(link "BD": "length_km" is missing)"},
    {"LinkNoise", R"("snr_db": 20)", R"("snr_db": 19.9)", "lightpaths[0] has a signal quality"},
    {"NoiseByMode", R"({"fast": 20})", R"({"fast": 19.9, "far": 30})",
     "lightpaths[1] has a signal"},
    {"NoNoise", R"({"fast": 20})", R"({"far": 20})", R"("snr_db" is missing for mode "fast")"},
    {"Margin", R"("margin_db": 1)", R"("margin_db": 1.05)",
     "of 19.5354 dB, but mode \"fast\" needs 19.55"},
    {"TerminalNoise", R"("terminal_snr_db": 30)", R"("terminal_snr_db": 29)", "signal quality"},
    {"ModesTerminalNoise", R"("baud_gbd": 32)", R"("terminal_snr_db": 28)", "signal quality"},
    {"SymbolRate", R"("baud_gbd": 32)", R"("baud_gbd": 64)", "signal quality"},
    {"Rate", R"("value": 200)", R"("value": 200.00001)", "carries 200 of 200.00001 Gbit/s"},
    {"ForbiddenMode", R"(["far"])", R"(["fast"])", R"(may not use mode "far")"},
    {"DemandsUnknownMode", R"(["far"])", R"(["slow"])", R"(demand "U": unknown mode "slow")"},
    {"DuplicateMode", R"({"id": "fast")", R"({"id": "far")", "duplicate mode id"},
    {"Regenerator", R"("regenerates": true)", R"("regenerates": false)", R"(regenerated at "B")"},
    {"SegmentsOutOfOrder", "[[0], [1]]", "[[1], [0]]", R"(lightpaths[1] does not start at "A")"},
    {"ShortRoute", "[[0], [1]]", "[[0]]", R"(ends at "B", not at its target "C")"},
    {"EmptySegment", "[[0], [1]]", "[[0], [], [1]]", "a segment without lightpaths"},
    {"FlatSegments", "[[0], [1]]", "[0, 1]", "must be a list"},
    {"UnknownLightpath", "[[4]]", "[[5]]", "not an index below 5"},
    {"MixedLinks", R"(["AD", "CD"])", R"(["AB", "BC"])", "in one segment, but on different links"},
    {"IdleLightpath", "[[2, 3]]", "[[2]]", "lightpaths[3] is in 0 segments"},
    {"LightpathCountedTwice", "[[2, 3]]", "[[2, 2]]", "lightpaths[2] is in 2 segments"},
    {"NodeTwice", R"(["BC"])", R"(["AB", "AD", "CD"])", R"(demand "P" visits node "A" twice)"},
    {"MaxKm", R"("max_km": 700)", R"("max_km": 699)", "700 km long, but max_km is 699"},
    {"MaxMs", R"("max_km": 700)", R"("max_ms": 3.42)", "takes 3.43 ms, but max_ms is 3.42"},
    {"BelowTheTuningRange", R"("reach_km")", R"("first_slot": 3, "reach_km")",
     "lightpaths[2] takes 2 slots from 2"},
    {"AboveTheTuningRange", R"("reach_km")", R"("last_slot": 6, "reach_km")",
     "tunes only to slots 0 to 6"},
    {"PlannedLink", R"("fibers": 1)", R"("status": "planned")", R"(unknown link "BD")"},
    {"ViaOnTheSecondRoute", R"(["A", "B"])", R"(["D"])", R"(does not visit "D")"},
    {"ViaOutOfOrder", R"(["A", "B"])", R"(["B", "A"])", R"(does not visit "A")"},
    {"UnknownVia", R"(["A", "B"])", R"(["E"])", R"(unknown node "E" in "via")"},
    {"OneRouteOfTwo", R"("slots": 8)", R"("slots": 8, "protection": "link")",
     "1 route, but needs 2"},
    {"TwoRoutesOfOne", R"("node")", R"("none")", "2 routes, but needs 1"},
    {"SharedLink", R"(["BC"])", R"(["BD", "CD"])", R"(routes of demand "P" share link "CD")"},
    {"SharedNode", R"(["BC"])", R"(["BD", "CD"])", R"(routes of demand "P" share node "D")"},
    {"SharedRisk", R"(["south"])", R"(["south", "north"])", R"(demand "P" share risk "north")"},
    {"DiverseLink", R"(["BD"])", R"(["AD", "AB"])", R"(are diverse, but share link "AB")"},
    {"DiverseRisk", R"(["chord"])", R"(["north"])", R"(are diverse, but share risk "north")"},
    {"MayNotBeBlocked", R"(, "blocking_cost": 0.1)", "", "may not be blocked"},
    {"NotListed", R"("blocked")", R"("other")", R"("X" has no route, but is listed as blocked 0)"},
    {"ListedTwice", R"("blocked": [)", R"("blocked": [{"demand": "X", "reason": "cost"}, )",
     "2 times"},
    {"ListedWithARoute", R"({"demand": "X")", R"({"demand": "U")", "blocked, but has a route"},
    {"ListedWithoutNeed", R"({"demand": "X")", R"({"demand": "Nil")", "but needs no route"},
    {"Reason", R"("spectrum")", R"("weather")", R"(unknown reason "weather")"},
    {"Count", R"("value": 100)", R"("value": 100, "count": 2)", R"("U": has a count of 2)"}};

class BrokenGridPlan : public testing::TestWithParam<Break> {};

TEST_P(BrokenGridPlan, IsCaught) { expect_violation(valid_grid_plan, GetParam()); }

INSTANTIATE_TEST_SUITE_P(Breaks, BrokenGridPlan, testing::ValuesIn(grid_breaks), name_of_break);

TEST(VerifyFlexgrid, AcceptsValidPlansAlsoFromAnotherSolver) {
  EXPECT_THAT(verify(parse_plan(valid_grid_plan)), testing::IsEmpty());
  SavedPlan other =
      parse_plan(content_of(project_file("tests/cases/flexgrid-protected.plan.json")));
  other.instance = small_case("flexgrid-protected");
  EXPECT_THAT(verify(other), testing::IsEmpty());
}

TEST(VerifyFlexgrid, LetsADiverseDemandShareWithAProtectionRoute) {
  EXPECT_THAT(verify(parse_plan(replaced(valid_grid_plan, R"(["chord"])", R"(["south"])"))),
              testing::IsEmpty());
}

TEST(VerifyFlexgrid, LetsPartialProtectionShareOnlyWhatEveryRouteUses) {
  const std::string partial = replaced(valid_grid_plan, R"("node")", R"("partial")");
  expect_violation(partial, {"", R"(["BC"])", R"(["BD", "CD"])", R"(share link "CD")"});
  expect_violation(partial, {"", R"(["south"])", R"(["south", "north"])", R"(share risk "north")"});
  EXPECT_THAT(
      verify(parse_plan(replaced(partial, R"("occupied")", R"("risks": ["north"], "occupied")"))),
      testing::IsEmpty());
}

TEST(VerifyFlexgrid, CountsSlotsByDirectionAndFibre) {
  const std::string opposed =
      R"({"model": "flexgrid", "status": "feasible", "objective": 4, "instance": {
    "nodes": [{"id": "A"}, {"id": "B"}], "links": [{"id": "L", "source": "A", "target": "B"}],
    "demands": [{"id": "D", "source": "A", "target": "B", "value": 1}, {"id": "E", "source": "B", "target": "A", "value": 1}],
    "flexgrid": {"bidirectional": false, "modes": [{"id": "M", "rate": 1, "slots": 2, "cost": 1}]}},
   "lightpaths": [{"source": "A", "target": "B", "links": ["L"], "mode": "M", "slot": 0},
                  {"source": "B", "target": "A", "links": ["L"], "mode": "M", "slot": 1}],
   "routes": [{"demand": "D", "segments": [[0]]}, {"demand": "E", "segments": [[1]]}]})";
  EXPECT_THAT(verify(parse_plan(opposed)), testing::IsEmpty());
  expect_violation(opposed, {"", "false", "true", R"(take slot 1 on link "L", which has 1 fibre)"});
  expect_violation(opposed,
                   {"", R"("nodes")", R"("directed": true, "nodes")", "against the one-way link"});
  const std::string doubled =
      replaced(replaced(opposed, "false", "true"), R"("id": "L")", R"("id": "L", "fibers": 2)");
  EXPECT_THAT(verify(parse_plan(doubled)), testing::IsEmpty());
  expect_violation(doubled,
                   {"", R"("fibers")", R"("occupied": [0], "fibers")", "which is occupied"});
}

}  // namespace
}  // namespace lambdaplan::test
