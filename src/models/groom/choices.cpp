#include "models/groom/choices.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "models/choices.hpp"
#include "schema/models/groom.hpp"

namespace lambdaplan::groom {

namespace {

bool is_given(const Instance& instance, const Setting& setting) {
  const auto on_any = [&](const auto& elements) {
    return std::ranges::any_of(
        elements, [&](const auto& each) { return each.fields.contains(setting.name); });
  };
  return key::groom.section(instance).contains(setting.name) ||
         (setting.on == Element::node   ? on_any(instance.nodes)
          : setting.on == Element::link ? on_any(instance.links)
                                        : on_any(instance.demands));
}

/// A transmitter and a receiver cost one each, and so do the wavelengths of a typical route, and
/// grooming a full lightpath. The smallest flow must earn more than any plan costs. A revenue that
/// is given stays, so the costs are then scaled down instead.
void choose_costs(const Instance& instance, const TrafficProfile& traffic, Chooser& chooser) {
  const Fields& section = key::groom.section(instance);
  constexpr double dearest_channel = 4;
  // With a whole common grid, so that the choice still suits a sweep over the wavelengths.
  constexpr double whole_grid = 96;
  double dearest_plan = 1;
  for (const Link& link : instance.links) {
    dearest_plan += 2 * dearest_channel * key::fibers.number(link.fields) *
                    std::max(whole_grid, key::wavelengths.number(link.fields, section));
  }
  const std::vector<double> rates = key::rates.numbers(section);
  double smallest_flow = rates.empty() ? key::capacity.number(section) : std::ranges::min(rates);
  double least_revenue = unlimited;
  for (const Demand& demand : instance.demands) {
    if (const double revenue = key::revenue.number(demand.fields, section); revenue > 0)
      least_revenue = std::min(least_revenue, revenue);
    if (rates.empty() && key::value.number(demand.fields) > 0)
      smallest_flow = std::min(smallest_flow, key::value.number(demand.fields));
  }
  const auto power_of_ten_above = [](double number) {
    return std::min(limits::magnitude, std::pow(10, std::ceil(std::log10(number))));
  };
  const double revenue = power_of_ten_above(dearest_plan / smallest_flow);
  const bool earns = is_given(instance, key::revenue) && least_revenue != unlimited;
  const double unit = earns ? 1 / power_of_ten_above(revenue / least_revenue) : 1;
  chooser.choose({{&key::transmitter_cost, rounded(unit)},
                  {&key::receiver_cost, rounded(unit)},
                  {&key::channel_cost, round_down(unit / traffic.mean_hops)},
                  {&key::grooming_cost, rounded(unit / key::capacity.number(section), 3)}},
                 "no costs were given, so these only rank plans that carry the same");
  if (!earns) chooser.choose(key::revenue, revenue, "so that carrying always pays");
}

}  // namespace

void choose_settings(Instance& instance, Notes& notes) {
  const TrafficProfile traffic = profile_traffic(instance);
  Chooser chooser(instance, key::groom, notes);
  chooser.choose_rates(chooser.choose_capacity_and_wavelengths(traffic, Rejection::allowed));
  const std::array costs{&key::transmitter_cost, &key::receiver_cost, &key::channel_cost,
                         &key::grooming_cost};
  if (std::ranges::none_of(costs, [&](const Setting* cost) { return is_given(instance, *cost); })) {
    chooser.choose(key::carry_first, true,
                   "all that fits is carried, and then as cheaply as it can be");
    if (key::carry_first.truth(key::groom.section(instance)))
      choose_costs(instance, traffic, chooser);
  }
  chooser.note_unlimited({&key::transmitters, &key::receivers, &key::max_parallel, &key::reach_km});
}

}  // namespace lambdaplan::groom
