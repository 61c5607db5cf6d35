#include "models/provision/price_search.hpp"

#include <algorithm>

#include "schema/setting.hpp"

namespace lambdaplan::provision {
namespace {

/// The price of a typical link in the solver's units.
constexpr double typical_price = 0.25;
/// How far a price may move in one round, relative to its size.
constexpr double first_box = 0.2;
constexpr double widest_box = 100;
/// Where demands cannot fit, prices would rise without end.
constexpr double highest_price = 1e9;

}  // namespace

PriceSearch::PriceSearch(BendersRounds& benders, Scope scope, ByLink prices,
                         const std::vector<CutId>& cuts)
    : benders_(benders),
      scope_(std::move(scope)),
      master_(benders, scope_, cuts),
      prices_(std::move(prices)),
      box_(first_box) {}

/// The Lagrangian of the link rows (5).
double PriceSearch::bound_at(const ByLink& prices, double constant) const {
  const Core& core = benders_.core();
  double bound = constant;
  for (int link = 0; link < core.links() && constant != -unlimited; ++link) {
    const double gain =
        (prices[link] - core.cost[link] / core.capacity[link]) * core.capacity[link];
    bound += gain * (gain > 0 ? scope_.most_wavelengths[link] : scope_.least_wavelengths[link]);
  }
  return bound;
}

double PriceSearch::bound() const { return constant_ ? bound_at(prices_, *constant_) : unlimited; }

void PriceSearch::set_wavelengths(int link, double least, double most) {
  scope_.least_wavelengths[link] = least;
  scope_.most_wavelengths[link] = most;
  master_.set_wavelengths(link, least, most);
  box_ = std::max(box_, first_box);
}

void PriceSearch::solve_in_box() {
  const Core& core = benders_.core();
  ByLink lowest;
  ByLink highest;
  for (int link = 0; link < core.links(); ++link) {
    const double reach = box_ * (prices_[link] + typical_price);
    lowest.push_back(std::clamp(prices_[link] - reach, 0.0, highest_price));
    highest.push_back(std::min(prices_[link] + reach, highest_price));
  }
  master_.confine_prices(lowest, highest);
  mix_ = master_.solve();
  for (int link = 0; mix_ && link < std::ssize(mix_->link_prices); ++link) {
    // Rounding must not make a wavelength without a limit look like a gain.
    if (scope_.most_wavelengths[link] != unlimited) continue;
    mix_->link_prices[link] =
        std::min(mix_->link_prices[link], core.cost[link] / core.capacity[link]);
  }
}

/// Moves to the master's prices if they lower the bound. The box grows while the master's promises
/// hold, and shrinks when they mislead.
bool PriceSearch::try_prices() {
  const std::optional<double> constant = benders_.quote(mix_->link_prices, scope_);
  if (!constant) return false;
  master_.add_last_round();
  const double promised = bound() - mix_->value;
  const double gained = bound() - bound_at(mix_->link_prices, *constant);
  if (gained > promised / 2) box_ = std::min(2 * box_, widest_box);
  if (gained < -promised / 2) box_ *= 0.7;
  if (gained > 0) {
    prices_ = mix_->link_prices;
    constant_ = constant;
  }
  return true;
}

bool PriceSearch::run(int rounds, double tolerance, double floor) {
  benders_.set_tolerance(tolerance / 2);
  if (!constant_) {
    constant_ = benders_.quote(prices_, scope_);
    if (!constant_) return false;
    master_.add_last_round();
  }
  for (int round = 0; bound() > floor; ++round) {
    solve_in_box();
    if (!mix_ || mix_->link_prices.empty() || round == rounds) break;
    const double promised = bound() - mix_->value;
    if (promised <= tolerance) {
      const std::optional<Mix> real = mix_->fits ? mix_ : real_mix();
      if ((real && bound() - real->value <= tolerance) || box_ >= widest_box) break;
    }
    if (promised <= tolerance / 2) {
      box_ *= 2;
    } else if (!try_prices()) {
      return false;
    }
  }
  return true;
}

std::optional<Mix> PriceSearch::real_mix() {
  master_.free_prices();
  return master_.solve();
}

}  // namespace lambdaplan::provision
