// Prices from the kernels say which few units are in doubt. A linear program over those gives exact
// prices, and these in turn leave a small integer program.
#include "models/spare/automatic.hpp"

#include <algorithm>
#include <cmath>

#include "models/spare/relaxation.hpp"
#include "models/spare/window_model.hpp"
#include "optim/milp.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::spare {
namespace {

constexpr struct Parameters {
  int price_steps = 30;
  /// The first linear program has the units whose gain is within this share of their price.
  double first_margin = 0.05;
  /// A plan that much better than the relaxation's base calls for a new scale.
  double rescaling_factor = 10;
  /// The first integer program allows this share of the gap as regret, and each next so many times
  /// as much.
  double first_regret = 1.0 / 64;
  double regret_growth = 8;
  /// Of the time left, for any but the last.
  double integer_share = 0.4;
} parameters;

void offer_rounded(const Data& data, const std::vector<double>& amounts, Incumbent& best,
                   const optim::Monitor& monitor) {
  std::vector<int> whole(amounts.size());
  std::ranges::transform(amounts, whole.begin(),
                         [](double amount) { return static_cast<int>(std::lround(amount)); });
  Allocation allocation(data, whole);
  allocation.repair(monitor);
  allocation.fill(monitor);
  best.offer(allocation);
}

/// Returns the prices with the highest bound.
Lagrangian price_arcs(const Data& data, Incumbent& best, optim::Monitor& monitor) {
  monitor.enter_phase("prices");
  const Market market = clear_market(data, Curves::smoothed, parameters.price_steps, monitor);
  Lagrangian highest(data, market.prices);
  monitor.offer_bound(highest.bound);
  offer_rounded(data, market.amounts, best, monitor);
  monitor.enter_phase("linear");
  for (double base = unlimited; parameters.rescaling_factor * best.rate() < base;) {
    base = best.rate();
    Relaxation relaxation(data, best.spare);
    relaxation.widen(highest.prices, parameters.first_margin);
    for (bool is_open = true; is_open && parameters.rescaling_factor * best.rate() >= base;) {
      if (!monitor.next_iteration()) return highest;
      const Market exact = relaxation.solve(monitor);
      if (exact.prices.empty()) return highest;
      offer_rounded(data, exact.amounts, best, monitor);
      Lagrangian lagrangian(data, exact.prices);
      is_open = relaxation.widen(lagrangian.prices, 0);
      monitor.offer_bound(lagrangian.bound);
      if (lagrangian.bound > highest.bound) highest = std::move(lagrangian);
    }
  }
  return highest;
}

/// A plan with a regret above `regret` for any claim is no better than the bound plus that. Says
/// whether such plans still need a look.
bool search_within(const Data& data, const Lagrangian& lagrangian, double regret, Incumbent& best,
                   optim::Monitor& monitor) {
  const bool is_last = lagrangian.bound + regret >= best.rate();
  std::vector<Window> windows = windows_within(data, lagrangian, regret);
  std::size_t columns = 0;
  for (std::size_t claim = 0; claim < windows.size(); ++claim) {
    Window& window = windows[claim];
    window = {std::min(window.least, best.spare[claim]), std::max(window.most, best.spare[claim])};
    columns += window.most - window.least;
  }
  if (columns > limits::exported_columns / 10) return false;
  const double scale = data.scale_at(best.rate());
  const WindowModel model(data, std::move(windows), scale);
  const optim::LinearResult result = optim::solve_milp(
      model.program, {scale * best.rate(), model.values_of(best.spare)}, monitor,
      {.time_share = is_last ? 1 : parameters.integer_share, .gap = 0.9 * monitor.gap_target()});
  if (result.values.empty()) return !is_last;
  offer_rounded(data, model.amounts(result.values), best, monitor);
  monitor.offer_bound(std::min({result.bound / scale, lagrangian.bound + regret, best.rate()}));
  return !is_last;
}

}  // namespace

void prove_linear_bound(const Data& data, optim::Monitor& monitor) {
  Context context = monitor.portion(1);
  context.on_progress = nullptr;
  optim::Monitor own(context, optim::Sense::minimise);
  Incumbent unused(data, own);
  monitor.offer_bound(price_arcs(data, unused, own).bound);
  monitor.absorb(own.outcome("").run);
}

void solve_automatically(const Data& data, Incumbent& best, optim::Monitor& monitor) {
  const Lagrangian lagrangian = price_arcs(data, best, monitor);
  monitor.enter_phase("integer");
  for (double share = parameters.first_regret; monitor.next_iteration();
       share = std::min(1.0, parameters.regret_growth * share)) {
    const double regret = (1 + 1e-9) * share * (best.rate() - lagrangian.bound);
    if (!search_within(data, lagrangian, regret, best, monitor)) return;
  }
}

}  // namespace lambdaplan::spare
