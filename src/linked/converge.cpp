#include "linked/converge.hpp"

#include <algorithm>
#include <cmath>

#include "linked/pricer.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::linked {

void converge(Master& master, double until, optim::Monitor& monitor,
              const std::function<void(double bound)>& offer) {
  constexpr int steps_per_pricing = 40;
  Pricer pricer(master, monitor);
  std::vector<double> bounds;
  const auto converged = [&] {
    const std::size_t window = 10 + bounds.size() / 5;
    if (bounds.size() <= window) return false;
    const double size = std::abs(bounds.back());
    // Until the bound nears the master's profit, a pause means only that columns are missing.
    return bounds[bounds.size() - 1 - window] - bounds.back() <= 1e-4 * size &&
           (std::abs(bounds.back() - master.profit) <= 0.01 * size || bounds.size() > 500);
  };
  while (!converged() && (bounds.empty() || monitor.spent() < until) && monitor.next_iteration()) {
    const double bound = pricer.price();
    if (bound == unlimited) break;
    offer(bound);
    bounds.push_back(bounds.empty() ? bound : std::min(bound, bounds.back()));
    master.improve(steps_per_pricing, monitor);
  }
}

}  // namespace lambdaplan::linked
