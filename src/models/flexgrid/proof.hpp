// Multipliers, and the bounds that they give.
#pragma once

#include <vector>

#include "models/flexgrid/router.hpp"

namespace lambdaplan::flexgrid {

/// Arcs of which the two routes of a protected service take at most one between them: those of a
/// link, those into a node, or those of a risk at one of its ends.
struct Bottleneck {
  static constexpr int no_node = -1;

  Arcs arcs;
  int node = no_node;
  double toll = 0;
};

/// A plan takes no more than a band's capacity, so it costs at least what it would with a price on
/// each slot, less the price of all capacity. Likewise a protected service crosses a bottleneck at
/// most once. With those tolls T it pays at least twice its cheapest route, less T.
struct Proof {
  /// With no prices, and nothing known of any route.
  explicit Proof(const Data& data)
      : prices(data.bands.size()), bottlenecks(data.services.size()), least(data.services.size()) {}

  [[nodiscard]] Tolls tolls(int service) const;
  /// If it is carried.
  [[nodiscard]] double paid_by(const Data& data, int service) const;
  /// Of all the spectrum.
  [[nodiscard]] double worth(const Data& data) const;
  /// On the cost of any plan, if blocking each service costs so much.
  [[nodiscard]] double bound(const Data& data, const std::vector<double>& penalties) const;

  /// By band.
  std::vector<double> prices;
  /// By service.
  std::vector<std::vector<Bottleneck>> bottlenecks;
  /// By service: no route pays less. Infinite if it has none.
  std::vector<double> least;
};

/// As a certificate has them, without a bound.
Fields save_proof(const Data& data, const Proof& proof);

/// By link: from its source, and then from its target. A band of both has its price in the first.
std::vector<std::array<double, 2>> prices_by_link(const Data& data, const Proof& proof);

}  // namespace lambdaplan::flexgrid
