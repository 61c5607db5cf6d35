// How services are carried: their routes, regenerators, modes and slots.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "models/flexgrid/data.hpp"

namespace lambdaplan::flexgrid {

struct Segment {
  Arcs arcs;
  Modes modes;

  [[nodiscard]] std::span<const int> span() const { return {arcs.data(), arcs.size()}; }
  bool operator==(const Segment&) const = default;
};

/// A route with its regenerators and modes.
struct EquippedRoute {
  std::vector<Segment> segments;
  double cost = 0;

  [[nodiscard]] Arcs arcs() const;
  [[nodiscard]] int slots_on_links(const Data& data) const;
  /// What its slots come to, at prices by band.
  [[nodiscard]] double rent(const Data& data, const std::vector<double>& prices) const;
  bool operator==(const EquippedRoute& other) const { return segments == other.segments; }
};

/// One way to serve a service. It is blocked if it has no routes.
struct Candidate {
  std::vector<EquippedRoute> routes;
  /// The first slot of each lightpath, by route, segment and mode, once it has them.
  std::vector<int> slots = {};

  [[nodiscard]] double cost(const Service& service) const;
};

/// By service.
using Design = std::vector<Candidate>;

/// A tie may have been rounded either way.
inline bool is_as_dear_as_blocking(double cost, const Service& service) {
  return cost * (1 + 1e-9) >= (service.comes_first ? unlimited : service.blocking_cost);
}

int slots_of(const Data& data, const Modes& modes);

struct Equipping {
  /// Multiplies the prices.
  double scale = 1;
  /// A hop before which the route must regenerate.
  int stop = 0;
  /// Whether each segment must fit on its links while they are empty.
  bool must_fit = true;
  /// It takes only these of the service's modes.
  ModeSet modes = ~ModeSet{0};
  /// If there is one, it has the last word on each segment.
  std::function<bool(const Segment&)> accepts = {};
};

/// The cheapest regenerators and modes for a route, at prices by band. Nothing if there are none.
std::optional<EquippedRoute> equip(const Data& data, const Service& service, const Arcs& route,
                                   const std::vector<double>& prices, const Equipping& how = {});

/// The hazards that a route leaves to no other, each once. With `service`, to its second route.
std::vector<int> hazards_of(const Data& data, const Arcs& route, const Service* service = nullptr);

/// The arcs of `route` that it could not have beside `other`: as the two routes of `service`, or
/// without one as diverse routes.
Arcs clashes(const Data& data, const Arcs& route, const Arcs& other,
             const Service* service = nullptr);

/// The first routes of the others in a service's group of `diverse`.
std::vector<Arcs> routes_to_avoid(const Data& data, const Design& design, int service);
bool is_diverse(const Data& data, const Design& design, int service, const Arcs& route);

}  // namespace lambdaplan::flexgrid
