#include "carriage/preparation.hpp"

#include <algorithm>
#include <cmath>

#include "carriage/exact_model.hpp"
#include "network/schemas/multiperiod.hpp"
#include "network/sizing.hpp"
#include "network/text.hpp"
#include "network/traffic.hpp"
#include "network/validate.hpp"

namespace lambdaplan::carriage {
namespace {

/// Room for a node's own traffic twice over, and for a lightpath on each link and one more.
void choose_ports(const Instance& instance, double capacity, Chooser& chooser) {
  std::vector<double> sent(instance.nodes.size());
  std::vector<double> received(instance.nodes.size());
  std::vector<double> links(instance.nodes.size());
  for (const Demand& demand : instance.demands) {
    sent[demand.source] += peak_volume(demand) / capacity;
    received[demand.target] += peak_volume(demand) / capacity;
  }
  for (const Link& link : instance.links) {
    ++links[link.source];
    ++links[link.target];
  }
  const double busiest = std::max(std::ranges::max(sent), std::ranges::max(received));
  const double ports = std::max({std::ceil(2 * busiest), std::ranges::max(links) + 1,
                                 std::ceil(std::sqrt(instance.nodes.size()))});
  for (const Setting* const setting : {&key::transmitters, &key::receivers}) {
    chooser.choose(*setting, ports,
                   fmt::format("the busiest node's own traffic fills {:.1f} lightpaths", busiest));
  }
}

void choose_settings(Instance& instance, const Schema& schema, Notes& notes) {
  Chooser chooser(instance, schema, notes);
  const Fields& section = schema.section(instance);
  const bool is_multiperiod = &schema == &key::multiperiod;
  TrafficProfile traffic = profile_traffic(instance);
  traffic.busiest_fibre /= key::max_load.number(section);
  double largest = 0;
  for (const Demand& demand : instance.demands) {
    largest = std::max(largest, peak_volume(demand) / key::max_load.number(section));
  }
  if (is_multiperiod && !key::split.truth(section) && largest > 2 * traffic.mean_demand) {
    chooser.choose(key::capacity, round_up(largest),
                   "the largest demand must fit into one lightpath");
  }
  const double capacity = chooser.choose_capacity_and_wavelengths(traffic);
  // Where lightpaths cost nothing, only the ports make it a choice which to light.
  if (!is_multiperiod) {
    return choose_ports(instance, capacity * key::max_load.number(section), chooser);
  }
  chooser.note_unlimited(
      {&key::transmitters, &key::receivers, &key::router_capacity, &key::switch_size});
}

}  // namespace

Fields prepare(Instance& instance, const Schema& schema, Notes& notes) {
  validate_for(schema, instance, notes);
  for (const Demand& demand : instance.demands) {
    if (const auto* const values = demand.fields.get<List>(key::values.name);
        values != nullptr && values->empty()) {
      refuse("demand {}: \"values\" is empty", quote(demand.id));
    }
    if (demand.source == demand.target && peak_volume(demand) > 0) {
      refuse("demand {} starts and ends at the same node", quote(demand.id));
    }
  }
  Fields& section = instance.settings[std::string(schema.model)];
  const double scale = key::scale.number(section);
  scale_demands(instance, scale);
  at_place("after scaling", [&] { validate(instance); });
  if (!instance.origin.empty()) choose_settings(instance, schema, notes);
  instance.origin.clear();
  schema.resolve(instance);
  section.erase(key::scale.name);
  return {{"scale", scale}};
}

std::vector<Lightpath> lightpaths_of(const Model& model, const Solution& solution) {
  std::vector<Lightpath> lightpaths;
  lightpaths.reserve(solution.lightpaths.size());
  for (const Arcs& route : solution.lightpaths) {
    lightpaths.push_back(model.fibres.lightpath({route}));
  }
  return lightpaths;
}

optim::LinearModel exact_program(const Model& model) {
  const std::optional<ExactModel> exact = ExactModel::build(model, {});
  if (!exact) {
    refuse(
        "the exact model would have more than {} columns, or too many routes within the length "
        "limit",
        limits::exported_columns);
  }
  return exact->program();
}

}  // namespace lambdaplan::carriage
