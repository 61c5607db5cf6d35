#include "multilayer/incumbent.hpp"

#include <algorithm>
#include <cmath>

namespace lambdaplan::multilayer {

std::optional<double> cost_of(const Layer& layer, const Solution& solution) {
  std::vector<double> shares(layer.traffic.size());
  for (const Ride& ride : solution.rides) shares[ride.demand] += ride.share;
  if (layer.carries_all && std::ranges::any_of(layer.active, [&](int demand) {
        return std::abs(shares[demand] - 1) > 1e-7;
      })) {
    return std::nullopt;
  }
  if (!std::ranges::all_of(solution.lightpaths,
                           [&](const Arcs& route) { return layer.allows(route); }))
    return std::nullopt;
  Design design(layer, nullptr);
  design.load(solution);
  if (design.overloads_a_router()) return std::nullopt;
  for (int node = 0; node < layer.nodes(); ++node) {
    if (std::ranges::any_of(design.leaving(node),
                            [&](int trunk) { return design.is_overloaded(trunk); })) {
      return std::nullopt;
    }
  }
  return design.cost();
}

bool Incumbent::offer(const Solution& offered) {
  const std::optional<double> offered_cost = cost_of(layer_, offered);
  if (!offered_cost || *offered_cost >= cost()) return false;
  solution = offered;
  // Adding 0 keeps a minus sign off the empty plan.
  monitor_.offer_objective(layer_.objective(-*offered_cost) + 0.0);
  return true;
}

bool Incumbent::offer(Design& design) {
  design.close_all_idle();
  if (solution && design.cost() >= cost() - 1e-12 * std::abs(cost())) return false;
  return offer(design.solution());
}

}  // namespace lambdaplan::multilayer
