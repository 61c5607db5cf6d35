// Breaks a valid plan on purpose, one constraint at a time.
#include <fmt/core.h>

#include "lambdaplan/verify.hpp"
#include "tests/support/breaks.hpp"
#include "tests/support/command.hpp"

namespace lambdaplan::test {
namespace {

// B hears A from 10 m and D from 40 m, which is 18 dB. E hears A from 60 m.
const std::string valid_wireless_plan = R"({
 "model": "wireless", "status": "feasible", "objective": 2,
 "instance": {
  "nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 10, "y": 0, "radios": 2}, {"id": "C", "x": 20, "y": 0},
            {"id": "D", "x": 50, "y": 0}, {"id": "E", "x": 60, "y": 0}],
  "links": [{"source": "A", "target": "B"}, {"source": "C", "target": "B"}, {"source": "D", "target": "E"}],
  "demands": [{"id": "AC", "source": "A", "target": "C", "value": 2}, {"id": "DE", "source": "D", "target": "E", "value": 1}],
  "wireless": {"capacity": 8, "channels": 2, "sinr_db": 18, "range_m": 10, "slots": 4}},
 "schedule": [{"share": 0.5, "transmissions": [
   {"source": "A", "target": "B", "channel": 0, "source_radio": 0, "target_radio": 0},
   {"source": "B", "target": "C", "channel": 1, "source_radio": 1, "target_radio": 0},
   {"source": "D", "target": "E", "channel": 0}]}],
 "routes": [{"demand": "AC", "amount": 4, "nodes": ["A", "B", "C"]}, {"demand": "DE", "amount": 3, "nodes": ["D", "E"]}]
})";

const std::vector<Break> wireless_breaks{
    {"Sinr", R"("sinr_db": 18)", R"("sinr_db": 18.1)",
     R"(from "A" to "B" has an SINR of 18.0618 dB)"},
    {"Noise", R"("slots")", R"("noise_mw": 0.002, "slots")", R"(from "B" to "C" has an SINR)"},
    {"Power", R"({"id": "D",)", R"({"id": "D", "power_mw": 200,)",
     R"(from "A" to "B" has an SINR)"},
    {"Protocol", R"("slots")", R"("interference": "protocol", "interference_range_m": 40, "slots")",
     "within the interference range"},
    {"Radios", R"("radios": 2)", R"("radios": 1)", R"(node "B" needs 2 radios)"},
    {"RadioNumber", R"("source_radio": 1)", R"("source_radio": 0)", "already in use"},
    {"OneChannelTwice", R"("channel": 1)", R"("channel": 0)",
     R"(node "B" is in two transmissions on channel 0)"},
    {"Channels", R"("channel": 1)", R"("channel": 2)", "there are only 2"},
    {"LinkChannels", R"("target": "B"})", R"("target": "B", "channels": 0})", "may use 0"},
    {"Range", R"("range_m": 10)", R"("range_m": 9)", "beyond the range"},
    {"NoLink", R"("source": "C")", R"("source": "A")", R"(no link from "B" to "C")"},
    {"OneWay", R"("nodes")", R"("directed": true, "nodes")", R"(no link from "B" to "C")"},
    {"Shares", "0.5", "1.25", "sum to 1.25"},
    {"NegativeShare", "0.5", "-0.5", "must not be negative"},
    {"Slots", "0.5", "0.6", "no multiple of 1/4"},
    {"Capacity", R"("amount": 3)", R"("amount": 4.1)", R"(routes send 4.1 from "D" to "E")"},
    {"LinkRate", R"("target": "E"}])", R"("target": "E", "capacity": 5}])",
     "the schedule carries 2.5"},
    {"InstalledRate", R"("target": "E"}])", R"("target": "E", "installed_capacity": 5}])",
     "the schedule carries 2.5"},
    {"RadioOnAWire", R"("target": "E"}])", R"("target": "E", "wired": true}])",
     R"(no link from "D" to "E")"},
    {"Wire", R"("target": "E"}])",
     R"("target": "E", "capacity": 2}, {"source": "E", "target": "D", "wired": true, "capacity": 1.5}])",
     "with the wire carries 2.5"},
    {"TinyShare", R"([{"share")", R"([{"share": 1e-12, "transmissions": []}, {"share")",
     "no multiple of 1/4"},
    {"UnscheduledHop", R"(["A", "B", "C"])", R"(["A", "C"])", "the schedule carries 0"},
    {"WrongEnds", R"(["A", "B", "C"])", R"(["A", "B"])", "does not join the ends"},
    {"Objective", R"("amount": 3)", R"("amount": 1.5)", "decisions give 1.5"}};

class BrokenWirelessPlan : public testing::TestWithParam<Break> {};

TEST_P(BrokenWirelessPlan, IsNamed) { expect_violation(valid_wireless_plan, GetParam()); }

INSTANTIATE_TEST_SUITE_P(Verify, BrokenWirelessPlan, testing::ValuesIn(wireless_breaks),
                         name_of_break);

TEST(VerifyWireless, AcceptsValidPlans) {
  EXPECT_THAT(verify(parse_plan(valid_wireless_plan)), testing::IsEmpty());
  SavedPlan plan =
      parse_plan(content_of(project_file("tests/cases/wireless-two-radios.plan.json")));
  plan.instance = small_case("wireless-two-radios");
  EXPECT_THAT(verify(plan), testing::IsEmpty());
}

TEST(VerifyWireless, RefusesForgeriesThatHideInTinyFigures) {
  for (const std::string name : {"denormal", "emptied", "zero-certified"}) {
    const std::string file = project_file("tests/wrong-results/forged/wireless-" + name + ".json");
    EXPECT_EQ(run_command({"verify", file}).exit_code, 4) << name;
  }
}

// The link carries 1 and the wire 0.5, so 0.6 can be multiplied by 2.5.
TEST(VerifyWireless, RechecksPricesOfAnySize) {
  const auto violations = [](double claim, double weight, double price) {
    return verify(parse_plan(fmt::format(
        R"({{"model": "wireless", "status": "feasible", "objective": 0, "schedule": [], "routes": [],
  "instance": {{"nodes": [{{"id": "A", "x": 0, "y": 0}}, {{"id": "B", "x": 9, "y": 0}}],
    "links": [{{"source": "A", "target": "B"}}, {{"source": "A", "target": "B", "wired": true, "capacity": 0.5}}],
    "demands": [{{"source": "A", "target": "B", "value": 0.6}}]}},
  "certificate": {{"bound": {}, "equipment": [], "wires": [{{"source": "A", "target": "B", "price": {}}}],
    "zones": [{{"senders": ["A"], "receivers": ["B"], "weights": [{}]}}]}}}})",
        claim, price, weight)));
  };
  for (const double price : {5e-324, 1e-300, 1.0, 8e307}) {
    EXPECT_THAT(violations(2.5, 2 * price, price), testing::IsEmpty()) << price;
    EXPECT_THAT(violations(2.49, 2 * price, price), testing::SizeIs(1)) << price;
    EXPECT_THAT(violations(1e9, price, 0), testing::SizeIs(1)) << price;
  }
}

}  // namespace
}  // namespace lambdaplan::test
