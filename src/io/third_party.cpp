#include "io/third_party.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "base/text.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

bool has_degrees(const Node& node) {
  return node.fields.get<double>(key::lon.name) != nullptr &&
         node.fields.get<double>(key::lat.name) != nullptr;
}

/// The haversine formula.
double great_circle_km(const Node& from, const Node& to) {
  constexpr double earth_radius_km = 6371;
  const auto radians = [](const Setting& angle, const Node& node) {
    return angle.number(node.fields) * std::numbers::pi / 180;
  };
  const auto haversine = [&](const Setting& angle) {
    return std::pow(std::sin((radians(angle, to) - radians(angle, from)) / 2), 2);
  };
  const double chord = haversine(key::lat) + std::cos(radians(key::lat, from)) *
                                                 std::cos(radians(key::lat, to)) *
                                                 haversine(key::lon);
  return 2 * earth_radius_km * std::asin(std::sqrt(std::clamp(chord, 0.0, 1.0)));
}

}  // namespace

void place_nodes(Instance& instance, const std::vector<Position>& positions, Notes& notes) {
  const bool degrees = std::ranges::all_of(positions, [](const Position& position) {
    return !position || (std::abs((*position)[0]) <= 180 && std::abs((*position)[1]) <= 90);
  });
  if (!degrees) notes.remarks.emplace_back("the coordinates are not degrees; they become x and y");
  for (std::size_t node = 0; node < positions.size(); ++node) {
    if (!positions[node]) continue;
    instance.nodes[node].fields.set(degrees ? key::lon.name : key::x.name, (*positions[node])[0]);
    instance.nodes[node].fields.set(degrees ? key::lat.name : key::y.name, (*positions[node])[1]);
  }
}

void merge_opposite_links(Instance& instance, Notes& notes) {
  std::multimap<std::pair<int, int>, const Link*> unpaired;
  std::vector<Link> kept;
  for (const Link& link : instance.links) {
    const auto [first, last] = unpaired.equal_range({link.target, link.source});
    const auto twin = std::find_if(
        first, last, [&](const auto& entry) { return entry.second->fields == link.fields; });
    if (twin != last) {
      unpaired.erase(twin);
      continue;
    }
    if (link.source != link.target) unpaired.emplace(std::pair(link.source, link.target), &link);
    kept.push_back(link);
  }
  const auto has_opposite = [&](const auto& entry) {
    return unpaired.contains({entry.first.second, entry.first.first});
  };
  if (!instance.directed && !unpaired.empty() && std::ranges::all_of(unpaired, has_opposite)) {
    notes.warnings.push_back(
        fmt::format("each link is listed in both directions, but {} differs from its opposite, so "
                    "every entry is a link with a fibre each way",
                    quote(unpaired.begin()->second->id)));
  }
  if (!unpaired.empty() || kept.size() == instance.links.size()) return;
  notes.remarks.push_back(fmt::format(
      "each link is listed in both directions, so {} entries give {} with a fibre each way",
      instance.links.size(), counted(kept.size(), "link")));
  instance.links = std::move(kept);
  instance.directed = false;
}

void measure_links(Instance& instance, Notes& notes) {
  std::size_t measured = 0;
  for (Link& link : instance.links) {
    const Node& source = instance.nodes[link.source];
    const Node& target = instance.nodes[link.target];
    if (link.fields.contains(key::length_km.name) || !has_degrees(source) || !has_degrees(target)) {
      continue;
    }
    link.fields.set(key::length_km.name, std::round(1000 * great_circle_km(source, target)) / 1000);
    ++measured;
  }
  if (measured > 0) {
    notes.remarks.push_back(
        fmt::format("the length of {} is the great-circle distance between the ends",
                    counted(measured, "link")));
  }
}

void finish_sndlib(Instance& instance, const std::vector<Position>& positions,
                   const std::set<std::string>& unused, Notes& notes) {
  if (!unused.empty()) {
    notes.remarks.push_back("no model uses SNDlib's " +
                            first_few(std::vector(unused.begin(), unused.end())));
  }
  instance.origin = "sndlib";
  place_nodes(instance, positions, notes);
  merge_opposite_links(instance, notes);
  measure_links(instance, notes);
}

}  // namespace lambdaplan::io
