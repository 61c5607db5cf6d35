#include "graph/geography.hpp"

#include <algorithm>
#include <cmath>

#include "schema/models/common.hpp"

namespace lambdaplan {
namespace {

/// The coast nearest to 0, 0 is 570 km away.
constexpr double open_sea_km = 500;
/// New York is 7 times further out in GÉANT than three quarters of its nodes are.
constexpr double stray_factor = 20;
/// A degree typed wrongly moves a node further than this, and a long radio link does not.
constexpr double least_stray_km = 50;

double quantile(std::vector<double> numbers, double share) {
  const auto at =
      numbers.begin() + static_cast<int>(share * static_cast<double>(numbers.size() - 1));
  std::ranges::nth_element(numbers, at);
  return *at;
}

}  // namespace

Places places_of(const std::vector<Node>& nodes) {
  Places places;
  for (const Node& node : nodes) {
    const auto* const lon = node.fields.get<double>(key::lon.name);
    const auto* const lat = node.fields.get<double>(key::lat.name);
    places.push_back(lon != nullptr && lat != nullptr ? std::optional(Place{*lon, *lat})
                                                      : std::nullopt);
  }
  return places;
}

double great_circle_km(const Place& from, const Place& to) {
  const auto radians = [](double degrees) { return degrees * std::numbers::pi / 180; };
  const auto haversine = [&](double first, double second) {
    return std::pow(std::sin((radians(second) - radians(first)) / 2), 2);
  };
  const double chord = haversine(from.lat, to.lat) + std::cos(radians(from.lat)) *
                                                         std::cos(radians(to.lat)) *
                                                         haversine(from.lon, to.lon);
  return 2 * earth_radius_km * std::asin(std::sqrt(std::clamp(chord, 0.0, 1.0)));
}

double round_km(double km) { return std::round(1000 * km) / 1000; }

std::vector<bool> unknown_places(const Places& places) {
  const bool has_neighbour = std::ranges::any_of(places, [](const std::optional<Place>& place) {
    return place && place != Place() && great_circle_km(*place, {}) < open_sea_km;
  });
  std::vector<bool> unknown;
  for (const std::optional<Place>& place : places)
    unknown.push_back(!has_neighbour && place == Place());
  return unknown;
}

std::vector<bool> stray_places(const Places& places) {
  std::vector<bool> stray = unknown_places(places);
  std::vector<std::size_t> known;
  std::vector<double> east;
  std::vector<double> north;
  for (std::size_t node = 0; node < places.size(); ++node) {
    if (!places[node] || stray[node]) continue;
    known.push_back(node);
    // From the first, so that a network across the date line stays in one piece.
    east.push_back(std::remainder(places[node]->lon - places[known.front()]->lon, 360));
    north.push_back(places[node]->lat);
  }
  if (known.size() < 3) return stray;
  const Place centre{places[known.front()]->lon + quantile(east, 0.5), quantile(north, 0.5)};
  std::vector<double> km(known.size());
  std::ranges::transform(known, km.begin(),
                         [&](std::size_t node) { return great_circle_km(centre, *places[node]); });
  const double furthest = std::max(least_stray_km, stray_factor * quantile(km, 0.75));
  for (std::size_t index = 0; index < known.size(); ++index)
    stray[known[index]] = km[index] > furthest;
  return stray;
}

}  // namespace lambdaplan
