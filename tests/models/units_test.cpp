// HiGHS's tolerances are absolute, so every model must reach it in units of its own.
#include <cmath>
#include <map>
#include <random>

#include "lambdaplan/models.hpp"
#include "tests/support/contexts.hpp"
#include "tests/support/files.hpp"
#include "tests/support/properties.hpp"

namespace lambdaplan::test {
namespace {

/// `money` stands for the unit of time in spare, and of the demands in wireless.
class UnitChange {
 public:
  UnitChange(const std::string& model, double bandwidth, double money) : model_(model) {
    for (const char* const name : {"capacity", "value", "values", "stddev", "router_capacity",
                                   "max_value", "unit", "rate"}) {
      factors_[name] = bandwidth;
    }
    for (const char* const name :
         {"transmitter_cost", "receiver_cost", "channel_cost", "packet_cost", "switch_cost",
          "lightpath_cost", "increment_rate", "decrement_rate", "cost", "slot_cost"}) {
      factors_[name] = money;
    }
    for (const char* const name : {"revenue", "grooming_cost", "price", "blocking_cost"})
      factors_[name] = money / bandwidth;
    if (model == "wireless") factors_["value"] = bandwidth / money;
    if (model == "rwa") factors_["scale"] = 1 / bandwidth;
    objective_factor = model == "topology" || model == "rwa" || model == "simulate" ? 1 : money;
  }

  [[nodiscard]] Instance of(Instance instance) const {
    const std::map<std::string, Fields> defaults{
        {"groom", {{"revenue", 1}}},
        {"rwa", {{"scale", 1}}},
        {"multiperiod", {{"packet_cost", 3}, {"switch_cost", 1}, {"lightpath_cost", 1}}},
        {"provision", {{"price", 1}}},
        {"spare", {{"unit", 1}}}};
    Fields& section = instance.settings[model_];
    for (const auto& [name, value] : defaults.contains(model_) ? defaults.at(model_) : Fields()) {
      if (!section.contains(name)) section.set(name, value);
    }
    convert(section);
    if (const auto* const given = section.get<List>("modes")) {
      List modes;
      for (const Value& mode : *given) {
        Fields converted = *mode.get<Fields>();
        convert(converted);
        modes.emplace_back(std::move(converted));
      }
      section.set("modes", std::move(modes));
    }
    for (Node& node : instance.nodes) convert(node.fields);
    for (Link& link : instance.links) convert(link.fields);
    for (Demand& demand : instance.demands) convert(demand.fields);
    return instance;
  }

  double objective_factor;

 private:
  void convert(Fields& fields) const {
    for (const auto& [name, factor] : factors_) {
      if (const auto* const number = fields.get<double>(name)) fields.set(name, *number * factor);
      if (const auto* const given = fields.get<List>(name)) {
        List numbers;
        for (const Value& number : *given) numbers.emplace_back(*number.get<double>() * factor);
        fields.set(name, std::move(numbers));
      }
    }
  }

  std::string model_;
  std::map<std::string, double> factors_;
};

SavedPlan solved(const std::string& model, Instance instance, const Fields& settings = {}) {
  Notes notes;
  return solve(model, {std::move(instance), settings}, for_iterations(3000), notes).plan;
}

class AnyUnits : public testing::TestWithParam<std::string> {};

TEST_P(AnyUnits, ChangeOnlyTheUnitsOfTheAnswer) {
  const std::string& model = GetParam();
  Notes notes;
  const Instance instance = read_instance(project_file("tests/format1/" + model + ".json"), notes);
  const SavedPlan plain = solved(model, instance);
  EXPECT_TRUE(holds_for_seeds(6, [&](std::uint32_t seed) {
    std::mt19937 random(seed);
    const auto draw = [&](double least, double most) {
      return std::pow(10, std::round(std::uniform_real_distribution(least, most)(random)));
    };
    const double bandwidth = draw(-6, 9);
    const UnitChange change(model, bandwidth, draw(bandwidth > 1e6 ? -3 : -6, 6));
    const SavedPlan plan = solved(model, change.of(instance));
    RC_ASSERT(plan.status == plain.status);
    RC_ASSERT(relative_gap(*plan.objective / change.objective_factor, *plain.objective) < 2e-4);
  }));
}

INSTANTIATE_TEST_SUITE_P(Models, AnyUnits,
                         testing::Values("groom", "rwa", "topology", "multiperiod", "flexgrid",
                                         "provision", "spare", "simulate", "wireless"),
                         [](const auto& instance) { return instance.param; });

TEST(Units, LeaveTheKnownOptimaAlone) {
  for (const std::string name : {"flexgrid-brownfield", "provision-single-path", "spare-bounded",
                                 "topology-single-path", "wireless-two-radios"}) {
    const std::string model = name.substr(0, name.find('-'));
    for (const auto& [bandwidth, money] : {std::pair(1e9, 1e6), {1e-6, 1e-6}}) {
      const UnitChange change(model, bandwidth, money);
      const SavedPlan plan = solved(model, change.of(small_case(name)));
      EXPECT_EQ(plan.status, Status::optimal) << name;
      EXPECT_LT(relative_gap(*plan.objective / change.objective_factor, known_optimum(name)), 2e-4)
          << name;
    }
  }
}

TEST(Units, LetAHugeCapacityStandForNoLimit) {
  for (const std::string name : {"provision-single-path", "topology-single-path"}) {
    const std::string model = name.substr(0, name.find('-'));
    const double ample = *solved(model, small_case(name), {{"capacity", 1e4}}).objective;
    const SavedPlan huge = solved(model, small_case(name), {{"capacity", 1e12}});
    EXPECT_EQ(huge.status, Status::optimal) << name;
    EXPECT_LT(relative_gap(*huge.objective, ample), 2e-4) << name;
  }
  EXPECT_NEAR(*solved("provision", small_case("provision-linear"), {{"capacity", 1e10}}).objective,
              known_optimum("provision-linear"), 0.02);
}

TEST(Units, FollowThePricesWhereWavelengthsAreFree) {
  const Instance instance = small_case("provision-linear");
  const double plain = *solved("provision", instance, {{"cost_scale", 0}}).objective;
  const SavedPlan plan =
      solved("provision", UnitChange("provision", 1, 1e-9).of(instance), {{"cost_scale", 0}});
  EXPECT_NEAR(*plan.objective / 1e-9, plain, 2e-4 * plain);
}

TEST(Units, RouteAThinDemandThatMustBeCarried) {
  Instance instance = small_case("provision-delay");
  instance.demands[1].fields.set("value", 1e-4);
  const double small = *solved("provision", instance).objective;
  instance.demands[1].fields.set("value", 1e-9);
  EXPECT_LT(relative_gap(solved("provision", instance).objective.value_or(0), small), 2e-4);
}

// Two links share a radio. A thin demand takes next to no time, but a whole one of the eight slots.
TEST(Units, GiveAThinWirelessDemandItsSlot) {
  const std::string text =
      R"({"nodes": [{"id": "A", "x": 0, "y": 0}, {"id": "B", "x": 100, "y": 0}, {"id": "C", "x": 200, "y": 0}],
    "demands": [{"source": "A", "target": "B", "value": 1}, {"source": "C", "target": "B", "value": THIN}],
    "wireless": {"capacity": 16, "range_m": 120, "channels": 1, "radios": 1}})";
  for (const char* const thin : {"1e-6", "1e-12"}) {
    const Instance instance = parse_instance(replaced(text, "THIN", thin));
    for (const auto& [settings, optimum] :
         {std::pair(Fields{{"slots", 8}}, 14.0), {Fields(), 16.0}}) {
      const SavedPlan plan = solved("wireless", instance, settings);
      EXPECT_EQ(plan.status, Status::optimal);
      EXPECT_NEAR(*plan.objective, optimum, 1e-3);
    }
  }
}

}  // namespace
}  // namespace lambdaplan::test
