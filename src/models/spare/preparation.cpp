#include "models/spare/preparation.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "graph/links.hpp"
#include "lambdaplan/spare.hpp"
#include "models/spare/choices.hpp"
#include "schema/demands.hpp"
#include "schema/models/groom.hpp"
#include "schema/models/spare.hpp"
#include "schema/record.hpp"
#include "schema/validate.hpp"

namespace lambdaplan::spare {
namespace {

constexpr std::string_view groom_origin = "groom";

bool is_whole(double number) { return rounded(number) == std::round(number); }

void choose_rates(const Instance& instance, Chooser& chooser) {
  for (const Setting* const rate : {&key::increment_rate, &key::decrement_rate}) {
    const auto lacks = [&](const Demand& demand) { return !demand.fields.contains(rate->name); };
    if (std::ranges::any_of(instance.demands, lacks)) {
      chooser.choose(*rate, 1, "times are then in units of the mean wait for one");
    }
  }
}

void choose_unit_of_flows(const Instance& instance, Chooser& chooser) {
  const auto value = [](const Demand& demand) { return key::value.number(demand.fields); };
  if (std::ranges::all_of(instance.demands, is_whole, value)) return;
  chooser.choose(key::unit, value(std::ranges::min(instance.demands, {}, value)),
                 "the smallest flow, since the flows are not whole numbers");
}

void count_in_units(Instance& instance, Fields& section) {
  const double unit = key::unit.number(section);
  const auto divide_capacity = [&](Fields& fields) {
    if (fields.contains(key::units.name)) {
      fields.set(key::units.name, rounded(key::units.number(fields) / unit));
    }
  };
  divide_capacity(section);
  for (Link& link : instance.links) divide_capacity(link.fields);
  for (Demand& demand : instance.demands) {
    for (const Setting* const amount : {&key::value, &key::max_value}) {
      if (!demand.fields.contains(amount->name)) continue;
      const double given = amount->number(demand.fields);
      if (given / unit != std::round(given / unit) && !is_whole(given / unit)) {
        refuse("demand {}: {} is {}, which is no whole number of units of {}; see `unit`",
               quote(demand.id), quote(amount->name), given, unit);
      }
      demand.fields.set(amount->name, std::round(given / unit));
    }
    if (key::value.number(demand.fields) > key::max_value.number(demand.fields)) {
      refuse("demand {}: \"value\" is above \"max_value\"", quote(demand.id));
    }
  }
}

/// Each flow changes on its own, so each needs spare units of its own.
void separate_flows(Instance& instance) {
  double total = 0;
  for (const Demand& demand : instance.demands) total += key::count.number(demand.fields);
  limits::require_within(as_count(total), limits::demands, "flows");
  const bool splits = std::ranges::any_of(
      instance.demands, [](const Demand& demand) { return key::count.number(demand.fields) > 1; });
  IdIndex taken = splits ? IdIndex(instance.demands) : IdIndex();
  std::vector<Demand> flows;
  for (Demand& demand : instance.demands) {
    const int count = as_count(key::count.number(demand.fields));
    demand.fields.erase(key::count.name);
    if (count == 1) flows.push_back(std::move(demand));
    for (int flow = 1; flow <= count && count > 1; ++flow) {
      std::string& id = flows.emplace_back(demand).id;
      for (id += fmt::format("/{}", flow); !taken.add(id, 0);) id += '\'';
    }
  }
  instance.demands = std::move(flows);
}

}  // namespace

Fields prepare(Instance& instance, Notes& notes) {
  validate_for(key::spare, instance, notes);
  settle_links(instance, notes);
  Chooser chooser(instance, key::spare, notes);
  bool has_chosen_routes = false;
  if (!instance.origin.empty()) choose_rates(instance, chooser);
  if (instance.origin == groom_origin) {
    choose_unit_of_flows(instance, chooser);
  } else if (!instance.origin.empty()) {
    separate_flows(instance);
    has_chosen_routes = std::ranges::any_of(instance.demands, [](const Demand& demand) {
      return !demand.fields.contains(key::route.name);
    });
    choose_for_topology(instance, chooser, notes);
  } else {
    take_installed(instance, notes);
  }
  instance.origin.clear();
  Fields& section = instance.settings[std::string(key::spare.model)];
  const double unit = key::unit.number(section);
  count_in_units(instance, section);
  section.erase(key::unit.name);
  separate_flows(instance);
  Fields preparation{{"unit", unit}};
  if (unit != 1 && instance.unit_gbps > 0)
    preparation.set("unit_gbps", std::exchange(instance.unit_gbps, 0));
  if (has_chosen_routes) preparation.set("routes_chosen", true);
  return preparation;
}

Instance instance_from(const SavedPlan& groom_plan, Notes& notes) {
  if (groom_plan.model != key::groom.model) {
    refuse("this is a plan of {}, not of groom", quote(groom_plan.model));
  }
  if (!groom_plan.instance) refuse("the plan holds no instance");
  const Instance& groomed = *groom_plan.instance;
  const IdIndex nodes(groomed.nodes);
  const IdIndex demands(groomed.demands);
  const Record decisions(groom_plan.decisions, "");
  Instance instance{.name = groomed.name, .directed = true, .origin = std::string(groom_origin)};
  for (const Node& node : groomed.nodes) {
    Fields& fields = instance.nodes.emplace_back(Node{node.id, {}}).fields;
    for (const Setting* const field : key::common_fields) {
      if (const Value* const value = node.fields.find(field->name)) fields.set(field->name, *value);
    }
  }
  for (const Record& lightpath : decisions.records("lightpaths")) {
    instance.links.push_back({fmt::format("lightpath{}", instance.links.size()),
                              lightpath.lookup("source", nodes, "node"),
                              lightpath.lookup("target", nodes, "node"),
                              {}});
  }
  IdIndex taken;
  for (const Record& route : decisions.records("routes")) {
    const Demand& demand = groomed.demands[route.lookup("demand", demands, "demand")];
    List links;
    for (const int lightpath : route.positions("lightpaths", instance.links.size())) {
      links.emplace_back(instance.links[lightpath].id);
    }
    std::string id = demand.id;
    while (!taken.add(id, 0)) id += '\'';
    instance.demands.push_back({id,
                                demand.source,
                                demand.target,
                                {{"value", key::value.number(demand.fields)},
                                 {"count", route.whole("count")},
                                 {"route", std::move(links)}}});
  }
  if (instance.demands.empty()) refuse("the plan carries no flow");
  instance.settings[std::string(key::spare.model)] = {
      {"capacity", key::capacity.number(key::groom.section(groomed))}};
  notes.remarks.push_back(fmt::format(
      "the groom plan's {} are the links, and the flows that it carries are the demands",
      counted(instance.links.size(), "lightpath")));
  return instance;
}

}  // namespace lambdaplan::spare
