// Gains can differ by hundreds of orders of magnitude, so prices move by factors. Each takes the
// step that would clear its arc if all others took the same one, with momentum.
#include "models/spare/market.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/backend.hpp"

namespace lambdaplan::spare {
namespace {

/// The rise in price that measures how the loads respond.
constexpr double probe = 0.1;
constexpr double least_log_price = -700;
constexpr double most_log_price = 100;

void add_continuous(const Claim& claim, kernels::SlopeTables& tables) {
  for (int eighths = 0; eighths < 8 * claim.most; eighths += std::max(1, eighths / 16)) {
    tables.add(eighths / 8.0, claim.growth.rate_drop(eighths / 8.0));
  }
  tables.add(claim.most, claim.growth.rate_drop(claim.most));
}

/// A unit is half taken at the price that equals its gain.
void add_smoothed(const Claim& claim, kernels::SlopeTables& tables) {
  const double first = claim.most > 0 ? claim.convex_gain(0) : 0;
  tables.add(0, 1.5 * first);
  for (int spare = 0; spare < claim.most; spare += spare < 10 ? 1 : spare / 2) {
    tables.add(spare + 0.5, std::min(tables.slope.back(), claim.convex_gain(spare)));
  }
  if (claim.most > 0) {
    tables.add(claim.most, std::min(tables.slope.back(), 0.8 * claim.convex_gain(claim.most - 1)));
  }
}

class PriceSteps {
 public:
  PriceSteps(const Data& data, Curves curves, optim::Monitor& monitor)
      : data_(data), monitor_(monitor) {
    kernels::SlopeTables tables;
    kernels::SparseMatrix routes{data.arcs()};
    for (const Claim& claim : data.claims) {
      // The smoothed tables are much shorter, and do as well if no step will follow.
      const bool is_fine = curves == Curves::continuous && !monitor.expired();
      (is_fine ? add_continuous : add_smoothed)(claim, tables);
      tables.end_item();
      auto arcs = claim.arcs;
      std::ranges::sort(arcs);
      for (const int arc : arcs) routes.add(arc, 1);
      routes.end_row();
    }
    sweep_ = monitor.backend().convex_sweep(tables, monitor.threads());
    routes_ = monitor.backend().sparse_product(routes, monitor.threads());
    for (int arc = 0; arc < data.arcs(); ++arc) market.prices.push_back(first_price(arc));
    momentum_.resize(data.arcs());
  }

  void step(double inertia) {
    respond();
    for (double& price : route_prices_) price *= 1 + probe;
    monitor_.in_kernel([&] {
      sweep_->best_amounts(route_prices_, probed_amounts_);
      routes_->multiply_transposed(probed_amounts_, probed_loads_);
    });
    for (int arc = 0; arc < data_.arcs(); ++arc) {
      const double excess = loads_[arc] - data_.room[arc];
      const double response = (loads_[arc] - probed_loads_[arc]) / std::log1p(probe);
      const double move = std::clamp(0.9 * excess / std::max(response, 0.5), -1.0, 1.0);
      momentum_[arc] =
          move * momentum_[arc] < 0 ? move : std::clamp(inertia * momentum_[arc] + move, -2.0, 2.0);
      const double price = std::clamp(std::log(market.prices[arc]) + momentum_[arc],
                                      least_log_price, most_log_price);
      market.prices[arc] = std::exp(price);
    }
  }

  void finish() {
    respond();
    for (std::size_t index = 0; index < data_.claims.size(); ++index) {
      double share = 1;
      for (const int arc : data_.claims[index].arcs) {
        if (loads_[arc] > data_.room[arc]) share = std::min(share, data_.room[arc] / loads_[arc]);
      }
      market.amounts[index] *= share;
    }
  }

  Market market;

 private:
  /// As if the arc's claims had equal shares, and each paid the same on all its arcs.
  [[nodiscard]] double first_price(int arc) const {
    double sum = 0;
    for (const int index : data_.users[arc]) {
      const Claim& claim = data_.claims[index];
      const double share =
          static_cast<double>(data_.room[arc]) / static_cast<double>(data_.users[arc].size());
      sum += claim.growth.rate_drop(std::min<double>(share, claim.most)) /
             static_cast<double>(claim.arcs.size() * data_.users[arc].size());
    }
    return std::max(sum, std::exp(least_log_price));
  }

  void respond() {
    monitor_.in_kernel([&] {
      routes_->multiply(market.prices, route_prices_);
      sweep_->best_amounts(route_prices_, market.amounts);
      routes_->multiply_transposed(market.amounts, loads_);
    });
  }

  const Data& data_;
  optim::Monitor& monitor_;
  std::unique_ptr<kernels::ConvexSweep> sweep_;
  std::unique_ptr<kernels::SparseProduct> routes_;
  std::vector<double> route_prices_;
  std::vector<double> loads_;
  std::vector<double> probed_amounts_;
  std::vector<double> probed_loads_;
  std::vector<double> momentum_;
};

}  // namespace

Market clear_market(const Data& data, Curves curves, int steps, optim::Monitor& monitor) {
  PriceSteps prices(data, curves, monitor);
  for (int step = 0; step < steps && !monitor.expired(); ++step) {
    // The last steps go without momentum, to settle.
    prices.step(4 * step < 3 * steps ? 0.8 : 0);
  }
  prices.finish();
  return std::move(prices.market);
}

Lagrangian::Lagrangian(const Data& data, const std::vector<double>& arc_prices) {
  std::vector<double> loads(data.arcs());
  for (const Claim& claim : data.claims) {
    double price = 0;
    for (const int arc : claim.arcs) price += arc_prices[arc];
    prices.push_back(price);
    best.push_back(claim.best_at(price));
    bound += claim.rate(best.back());
    for (const int arc : claim.arcs) loads[arc] += best.back();
  }
  for (int arc = 0; arc < data.arcs(); ++arc) {
    bound += arc_prices[arc] * (loads[arc] - data.room[arc]);
  }
}

}  // namespace lambdaplan::spare
