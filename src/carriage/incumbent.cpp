#include "carriage/incumbent.hpp"

#include <algorithm>
#include <cmath>

namespace lambdaplan::carriage {

std::optional<double> cost_of(const Model& model, const Solution& solution) {
  std::vector<double> shares(model.traffic.size());
  for (const Ride& ride : solution.rides) shares[ride.demand] += ride.share;
  if (std::ranges::any_of(model.active,
                          [&](int demand) { return std::abs(shares[demand] - 1) > 1e-7; })) {
    return std::nullopt;
  }
  Design design(model, nullptr);
  design.load(solution);
  if (design.overloads_a_router()) return std::nullopt;
  for (int node = 0; node < model.nodes(); ++node) {
    if (std::ranges::any_of(design.leaving(node),
                            [&](int trunk) { return design.is_overloaded(trunk); })) {
      return std::nullopt;
    }
  }
  return design.cost();
}

bool Incumbent::offer(const Solution& offered) {
  const std::optional<double> offered_cost = cost_of(model_, offered);
  if (!offered_cost || !monitor_.offer_objective(*offered_cost)) return false;
  solution = offered;
  return true;
}

}  // namespace lambdaplan::carriage
