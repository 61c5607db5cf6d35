#include "linked/converge.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "linked/pricer.hpp"
#include "network/setting.hpp"

namespace lambdaplan::linked {

bool converge(Master& master, double until, optim::Monitor& monitor,
              const std::function<void(double bound)>& offer, int least_rounds) {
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
  double last = monitor.spent();
  const auto is_futile = [&] {
    const double now = monitor.spent();
    const double round = now - std::exchange(last, now);
    const auto rounds_left = static_cast<double>(least_rounds - std::ssize(bounds));
    return !monitor.repeatable() && rounds_left > 0 && now + rounds_left * round > until;
  };
  while (!converged() && (bounds.empty() || monitor.spent() < until) && monitor.next_iteration()) {
    const double bound = pricer.price();
    if (bound == unlimited) break;
    offer(bound);
    bounds.push_back(bounds.empty() ? bound : std::min(bound, bounds.back()));
    if (is_futile()) return false;
    master.improve(steps_per_pricing, monitor);
  }
  return true;
}

}  // namespace lambdaplan::linked
