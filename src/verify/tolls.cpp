#include "verify/tolls.hpp"

#include <algorithm>
#include <numeric>

#include "schema/setting.hpp"

namespace lambdaplan::checks {
namespace {

double offer_of(const TolledFlow& flow, int from, int to) {
  return std::max(0.0, flow.potentials[to] - flow.potentials[from] - flow.arrival_costs[to]);
}

/// No flows that fit on one lightpath of a pair offer more than `most`.
class BestOffer {
 public:
  BestOffer(const std::vector<TolledFlow>& flows, int from, int to, double at_least)
      : most(at_least) {
    if (flows.empty()) return;
    room_.assign(flows.front().loads.size(), 1 + 1e-6);
    // To offer more, flows must on the whole offer more than their share of the room.
    const double even_rate = at_least / std::reduce(room_.begin(), room_.end());
    double gains = 0;
    for (const TolledFlow& flow : flows) {
      const double offer = offer_of(flow, from, to);
      if (offer == 0) continue;
      const double load = std::reduce(flow.loads.begin(), flow.loads.end());
      bids_.push_back({offer, offer / load, &flow});
      gains += std::max(0.0, offer - even_rate * load);
    }
    std::erase_if(bids_, [&](const Bid& bid) {
      return bid.offer - even_rate * bid.offer / bid.rate + gains <= 0;
    });
    std::ranges::sort(bids_, std::greater(), &Bid::rate);
    search(0, 0, 0);
    most *= near_tie;
  }

  double most;

 private:
  /// Sets that differ by less are not told apart, since there can be very many.
  static constexpr double near_tie = 1 + 5e-6;

  struct Bid {
    double offer;
    double rate;
    const TolledFlow* flow;
  };

  /// Where the search would go too far, the rate gives a limit instead.
  void search(std::size_t first, double offered, int depth) {
    most = std::max(most, offered);
    const double room = std::reduce(room_.begin(), room_.end());
    for (std::size_t next = first; next < bids_.size(); ++next) {
      const double limit = offered + room * bids_[next].rate;
      if (--effort_ < 0 || depth > 100) most = std::max(most, limit);
      if (limit <= most * near_tie) return;
      const std::vector<double>& loads = bids_[next].flow->loads;
      if (!std::ranges::equal(loads, room_, std::less_equal())) continue;
      std::ranges::transform(room_, loads, room_.begin(), std::minus());
      search(next + 1, offered + bids_[next].offer, depth + 1);
      std::ranges::transform(room_, loads, room_.begin(), std::plus());
    }
  }

  std::vector<Bid> bids_;
  std::vector<double> room_;
  int effort_ = 200'000'000;
};

/// Dijkstra's method.
double least_paid(const TolledFlow& flow, const Matrix<double>& discounts) {
  std::vector<double> paid(discounts.rows(), unlimited);
  std::vector<double> open = paid;
  paid[flow.source] = open[flow.source] = 0;
  while (true) {
    const auto from = static_cast<int>(std::ranges::min_element(open) - open.begin());
    if (from == flow.target || open[from] == unlimited) return paid[flow.target];
    open[from] = unlimited;
    for (int to = 0; to < discounts.rows(); ++to) {
      const double onward =
          paid[from] + flow.arrival_costs[to] + discounts(from, to) * offer_of(flow, from, to);
      if (discounts(from, to) != unlimited && onward < paid[to]) paid[to] = open[to] = onward;
    }
  }
}

}  // namespace

double least_cost_by_tolls(const std::vector<TolledFlow>& flows, const Matrix<double>& charges) {
  Matrix<double> discounts = charges;
  for (int from = 0; from < charges.rows(); ++from) {
    for (int to = 0; to < charges.rows(); ++to) {
      const double charge = charges(from, to);
      if (charge > 0 && charge != unlimited)
        discounts(from, to) = charge / BestOffer(flows, from, to, charge).most;
    }
  }
  double cost = 0;
  for (const TolledFlow& flow : flows) cost += least_paid(flow, discounts);
  return cost;
}

}  // namespace lambdaplan::checks
