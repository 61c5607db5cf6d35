// Breaks valid plans of topology and multiperiod on purpose, one constraint at a time.
#include "lambdaplan/verify.hpp"
#include "tests/support/breaks.hpp"

namespace lambdaplan::test {
namespace {

const std::string network = R"(
  "nodes": [{"id": "A"}, {"id": "B"}, {"id": "C"}],
  "links": [{"id": "AB", "source": "A", "target": "B", "length_km": 2}, {"id": "BC", "source": "B", "target": "C", "length_km": 2},
            {"id": "AC", "source": "A", "target": "C", "length_km": 3}],)";

const std::string topology =
    R"({"model": "topology", "status": "feasible", "objective": 1.25, "instance": {)" + network +
    R"(
  "demands": [{"id": "D", "source": "A", "target": "C", "value": 12}],
  "topology": {"capacity": 10, "max_load": 0.9, "wavelengths": 2, "transmitters": 2, "stretch": 1.5}},
 "lightpaths": [{"source": "A", "target": "C", "links": ["AB", "BC"], "wavelengths": [0, 1]},
                {"source": "A", "target": "B", "links": ["AB"], "wavelengths": [1]},
                {"source": "B", "target": "C", "links": ["BC"], "wavelengths": [0]}],
 "converters": 1,
 "routes": [{"demand": "D", "amount": 9, "nodes": ["A", "C"]}, {"demand": "D", "amount": 3, "nodes": ["A", "B", "C"]}]})";

const std::vector<Break> topology_breaks{
    {"MaxLoad", "0.9", "0.8", R"(routes send 9 from "A" to "C")"},
    {"Wavelengths", R"("wavelengths": 2)", R"("wavelengths": 1)",
     R"(2 lightpaths cross link "AB")"},
    {"Occupied", R"("length_km": 2)", R"("length_km": 2, "occupied": [0])", "has room for 1"},
    {"Ports", R"("transmitters": 2)", R"("transmitters": 1)", "uses 2 transmitters"},
    {"Stretch", "1.5", "1.3", "beyond the stretch"},
    {"StretchInHops", R"(, "length_km": 3)", "",
     "a length of 2, beyond the stretch of 1.5 times 1"},
    {"Reach", R"("stretch")", R"("reach_km": 3, "stretch")", "beyond the reach"},
    {"Embedding", R"("stretch")", R"("embed_physical": true, "stretch")",
     R"(link "AB" has no one-hop lightpath from "B")"},
    {"SinglePath", R"("stretch")", R"("single_path": true, "stretch")", "is split"},
    {"Broken", R"(["AB", "BC"])", R"(["BC", "AB"])", "is broken"},
    {"TooLittle", R"("amount": 3)", R"("amount": 2)", "its routes carry 11"},
    {"WrongEnds", R"(["A", "B", "C"])", R"(["A", "B"])", "does not join the ends"},
    {"DarkHop", R"(["A", "B", "C"])", R"(["A", "B", "A", "C"])", "0 lightpaths"},
    {"Clash", "[0, 1]", "[1, 1]", "wavelength clash"},
    {"NoSuchWavelength", "[0, 1]", "[0, 2]", "lacks"},
    {"Converters", R"("converters": 1)", R"("converters": 0)", "need 1"},
    {"Objective", "1.25", "1.2", "decisions give 1.25"}};

// Packets: 3 / 10 x (pen(9) + pen(7)) / 2 = 3.75, with the knee at 8. Switch: 1. Lightpaths: 2.
const std::string multiperiod =
    R"({"model": "multiperiod", "status": "feasible", "objective": 6.75, "instance": {)" + network +
    R"(
  "demands": [{"id": "D", "source": "A", "target": "C", "values": [6, 1]}, {"id": "E", "source": "A", "target": "C", "values": [3, 6]}],
  "multiperiod": {"capacity": 10, "wavelengths": 1, "router_capacity": 10, "switch_size": 2}},
 "lightpaths": [{"source": "A", "target": "C", "links": ["AB", "BC"]}, {"source": "C", "target": "A", "links": ["AC"]}],
 "routes": [{"demand": "D", "lightpaths": [0]}, {"demand": "E", "lightpaths": [0]}]})";

const std::vector<Break> multiperiod_breaks{
    {"Capacity", "[3, 6]", "[3, 9.5]", "carries 10.5 in period 2"},
    {"Peak", R"("capacity")", R"("strategy": "peak", "capacity")", "carries 12"},
    {"Independent", R"("capacity")", R"("strategy": "independent", "capacity")",
     R"("periods" is missing)"},
    {"Router", R"("router_capacity": 10)", R"("router_capacity": 8)",
     "needs a router_capacity of 9"},
    {"Switch", R"("switch_size": 2)", R"("switch_size": 0)", "needs a switch_size of 1"},
    {"SwitchKnee", R"("switch_size": 2)", R"("switch_size": 1)", "decisions give 8.5"},
    {"OnlyARouter", R"({"id": "B")", R"({"id": "B", "role": "router")", "which is only a router"},
    {"OnlyASwitch", R"({"id": "C")", R"({"id": "C", "role": "switch")", "which is only a switch"},
    {"Bidirectional", R"("capacity")", R"("bidirectional": true, "capacity")",
     "no opposite on the same links"},
    {"Share", R"("demand": "E",)", R"("demand": "E", "share": 0.5,)", "split is not set"},
    {"Twice", R"("demand": "E")", R"("demand": "D")", R"(demand "D" carry 2)"},
    {"Unrouted", R"("demand": "E")", R"("demand": "D")", R"(demand "E" carry 0)"},
    {"WrongEnds", "[0]", "[1]", "does not join the ends"}};

class BrokenTopologyPlan : public testing::TestWithParam<Break> {};
class BrokenMultiperiodPlan : public testing::TestWithParam<Break> {};

TEST_P(BrokenTopologyPlan, IsNamed) { expect_violation(topology, GetParam()); }
TEST_P(BrokenMultiperiodPlan, IsNamed) { expect_violation(multiperiod, GetParam()); }

INSTANTIATE_TEST_SUITE_P(Verify, BrokenTopologyPlan, testing::ValuesIn(topology_breaks),
                         name_of_break);
INSTANTIATE_TEST_SUITE_P(Verify, BrokenMultiperiodPlan, testing::ValuesIn(multiperiod_breaks),
                         name_of_break);

TEST(VerifyCarriage, AcceptsValidPlans) {
  EXPECT_THAT(verify(parse_plan(topology)), testing::IsEmpty());
  EXPECT_THAT(verify(parse_plan(multiperiod)), testing::IsEmpty());
  for (const std::string name : {"topology-plain", "multiperiod-joint"}) {
    SavedPlan plan = parse_plan(content_of(project_file("tests/cases/" + name + ".plan.json")));
    plan.instance = small_case(name);
    EXPECT_THAT(verify(plan), testing::IsEmpty());
  }
}

}  // namespace
}  // namespace lambdaplan::test
