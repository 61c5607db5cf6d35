// The least congestion of a fractional routing, by column generation.
//
// For any arc prices, every plan pays at least the cheapest route of each request, and can pay at
// most the price of each channel that it may use. The fewest wavelengths that balance the two are a
// bound, and at the optimal prices that is the least congestion, rounded up.
#pragma once

#include <vector>

#include "models/rwa/data.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::rwa {

struct Congestion {
  /// Above `FibreNetwork::wavelengths` if not even those are enough.
  int wavelengths = 0;
  /// By arc.
  std::vector<double> prices;
  /// The prices lie only on arcs that the instance limits, and no number of wavelengths pays them.
  bool proves_infeasible = false;
  /// For each pair: the fractional routing, rounded to a route for each request. It ignores the
  /// reach.
  std::vector<std::vector<Arcs>> routes = {};
};

/// Every pair must be joinable. Offers the monitor each better bound.
Congestion least_congestion(const Data& data, optim::Monitor& monitor);

}  // namespace lambdaplan::rwa
