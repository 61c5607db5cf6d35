#include <algorithm>
#include <cmath>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "graph/geography.hpp"
#include "models/choices.hpp"
#include "models/plan_reader.hpp"
#include "models/wireless/coverage.hpp"
#include "schema/models/wireless.hpp"
#include "schema/validate.hpp"

namespace lambdaplan::wireless {
namespace {

bool has(const Node& node, const Setting& first, const Setting& second) {
  return node.fields.contains(first.name) && node.fields.contains(second.name);
}

/// Equirectangular, about the mean position.
void project_to_metres(Instance& instance, Notes& notes) {
  if (std::ranges::all_of(instance.nodes,
                          [](const Node& node) { return has(node, key::x, key::y); })) {
    return;
  }
  for (const Node& node : instance.nodes) {
    if (has(node, key::lon, key::lat)) continue;
    refuse("node {} has no {}: give every node x and y, or every node lon and lat", quote(node.id),
           has(node, key::x, key::y) ? "lon and lat" : "position");
  }
  // A stray position would drag the mean, and stretch the whole mesh.
  std::vector<const Node*> centre;
  const std::vector<bool> stray = stray_places(places_of(instance.nodes));
  const bool all_stray = std::ranges::count(stray, false) == 0;
  for (std::size_t node = 0; node < stray.size(); ++node) {
    if (!stray[node] || all_stray) centre.push_back(&instance.nodes[node]);
  }
  // Measured from the first node, so that a mesh across the date line stays in one piece.
  const double first_lon = key::lon.number(centre.front()->fields);
  const auto east = [&](const Node& node) {
    return std::remainder(key::lon.number(node.fields) - first_lon, 360);
  };
  double mean_east = 0;
  double mean_lat = 0;
  for (const Node* const node : centre) {
    mean_east += east(*node) / static_cast<double>(centre.size());
    mean_lat += key::lat.number(node->fields) / static_cast<double>(centre.size());
  }
  constexpr double metres_per_degree = 1000 * earth_radius_km * radians_per_degree;
  for (Node& node : instance.nodes) {
    node.fields.set(key::x.name, (east(node) - mean_east) * metres_per_degree *
                                     std::cos(mean_lat * radians_per_degree));
    node.fields.set(key::y.name, (key::lat.number(node.fields) - mean_lat) * metres_per_degree);
  }
  notes.remarks.emplace_back("longitude and latitude are projected to x and y in metres");
}

/// Power does not fall within a metre, so such a mesh would be planned as if it were in one spot.
void warn_if_tiny(const Instance& instance, Notes& notes) {
  constexpr double least_metres = 3;
  double extent = 0;
  for (const Setting* const axis : {&key::x, &key::y}) {
    const auto along = [&](const Node& node) { return axis->number(node.fields); };
    const auto [least, most] = std::ranges::minmax_element(instance.nodes, {}, along);
    extent = std::max(extent, along(*most) - along(*least));
  }
  if (extent >= least_metres || instance.nodes.size() < 3) return;
  notes.warnings.push_back(fmt::format(
      "the mesh is only {:.2g} m wide; if x and y are degrees, give `positions=degrees`", extent));
}

/// A hint at gateways, for a map that names none.
std::string best_linked(const Instance& instance) {
  if (instance.links.empty()) return "";
  std::vector<int> degree(instance.nodes.size());
  for (const Link& link : instance.links) {
    ++degree[link.source];
    ++degree[link.target];
  }
  const auto node = std::ranges::max_element(degree) - degree.begin();
  return fmt::format("; the node with the most links is {}", quote(instance.nodes[node].id));
}

/// Returns the gateways.
std::vector<int> add_gateway_traffic(Instance& instance, const std::vector<std::string>& ids) {
  if (!instance.demands.empty()) {
    refuse("`gateways` makes demands, but there are {} already", instance.demands.size());
  }
  IdIndex nodes(instance.nodes);
  const std::vector<std::string> names = report::names_of(instance.nodes);
  for (int node = 0; node < std::ssize(names); ++node) nodes.add(names[node], node);
  std::vector<int> gateways;
  for (const std::string& id : ids) {
    if (!nodes.find(id)) refuse("`gateways`: unknown node {}", quote(id));
    gateways.push_back(*nodes.find(id));
  }
  for (int node = 0; node < std::ssize(instance.nodes); ++node) {
    if (std::ranges::count(gateways, node) > 0) continue;
    const auto offset = [&](const Setting& axis, int gateway) {
      return axis.number(instance.nodes[gateway].fields) - axis.number(instance.nodes[node].fields);
    };
    const int nearest = std::ranges::min(gateways, {}, [&](int gateway) {
      return std::hypot(offset(key::x, gateway), offset(key::y, gateway));
    });
    instance.demands.push_back(
        {fmt::format("D{}", instance.demands.size()), nearest, node, {{"value", 1}}});
  }
  return gateways;
}

}  // namespace

Problem::Problem(Instance instance, Notes& notes) {
  validate(instance);
  project_to_metres(instance, notes);
  warn_if_tiny(instance, notes);
  Fields& section = instance.settings[std::string(key::wireless.model)];
  Fields preparation;
  std::vector<int> gateways;
  if (const std::vector<std::string> ids = key::gateways.texts(section); !ids.empty()) {
    gateways = add_gateway_traffic(instance, ids);
    preparation.set(key::gateways.name, *section.find(key::gateways.name));
  }
  section.erase(key::gateways.name);
  if (instance.demands.empty()) {
    refuse("there are no demands: give `gateways` A,B, or `demands`, or `traffic=uniform`{}",
           best_linked(instance));
  }
  validate_for(key::wireless, instance, notes);

  const bool skips = key::skip_unreachable.truth(section);
  const Fields given = section;
  key::wireless.resolve(instance);
  section.erase(key::skip_unreachable.name);
  if (key::interference.text(section) == "protocol" &&
      !section.contains(key::interference_range_m.name) && section.contains(key::range_m.name)) {
    section.set(key::interference_range_m.name,
                std::min(limits::magnitude, 2 * key::range_m.number(section)));
  }
  if (!instance.origin.empty()) note_defaults(key::wireless, given, section, notes);
  instance.origin.clear();
  data_ = std::make_shared<Data>(std::move(instance), std::move(preparation));
  warn_of_endless_range(*data_, notes);
  if (skips)
    data_ =
        std::make_shared<Data>(without_unreachable(*data_, gateways, notes), data_->preparation);
}

const Instance& Problem::instance() const { return data_->instance; }

}  // namespace lambdaplan::wireless
