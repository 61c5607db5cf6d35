// Prices the arcs on the convex-sweep kernel, for claims whose units can be divided.
#pragma once

#include <cstdint>
#include <vector>

#include "models/spare/data.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::spare {

enum class Curves : std::uint8_t {
  /// The rates at real amounts, as in the thesis's continuous version.
  continuous,
  /// The gains of whole units on the convex envelope, joined by straight lines.
  smoothed
};

struct Market {
  /// By arc.
  std::vector<double> prices;
  /// By claim. They fit.
  std::vector<double> amounts;
};

/// Takes at most so many steps, and fewer if the monitor expires.
Market clear_market(const Data& data, Curves curves, int steps, optim::Monitor& monitor);

/// What the arcs' prices prove, for whole units.
struct Lagrangian {
  Lagrangian(const Data& data, const std::vector<double>& arc_prices);

  /// What giving a claim another amount than its best adds to the bound.
  [[nodiscard]] double regret(const Claim& claim, int index, int spare) const {
    return claim.rate(spare) - claim.rate(best[index]) + prices[index] * (spare - best[index]);
  }

  /// By claim: the price of its route, and its best amount at that price.
  std::vector<double> prices;
  std::vector<int> best;
  double bound = 0;
};

}  // namespace lambdaplan::spare
