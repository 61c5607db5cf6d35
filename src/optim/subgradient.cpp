#include "optim/subgradient.hpp"

#include <algorithm>

namespace lambdaplan::optim {
namespace {

constexpr double shrink = 0.95;
constexpr double largest_factor = 2;
constexpr double smallest_factor = 1e-4;
constexpr int falls_to_grow = 5;
constexpr int failures_to_shrink = 20;
constexpr double newest_weight = 0.1;

}  // namespace

SubgradientDescent::SubgradientDescent(std::vector<double> mobility)
    : mobility_(std::move(mobility)), direction_(mobility_.size()) {}

void SubgradientDescent::step(std::span<double> multipliers, std::span<const double> slack,
                              double dual, double target) {
  adapt_factor(dual);
  // A slack row whose multiplier is already 0 cannot move, so it must not shorten the step.
  double squared_norm = 0;
  for (std::size_t row = 0; row < slack.size(); ++row) {
    direction_[row] += newest_weight * (slack[row] - direction_[row]);
    if (multipliers[row] > 0 || slack[row] < 0) {
      squared_norm += mobility_[row] * slack[row] * slack[row];
    }
  }
  if (squared_norm == 0) {
    factor_ = 0;
    return;
  }
  const double length = factor_ * (best_dual_ - target) / squared_norm;
  for (std::size_t row = 0; row < slack.size(); ++row) {
    multipliers[row] = std::max(0.0, multipliers[row] - length * mobility_[row] * direction_[row]);
  }
}

void SubgradientDescent::adapt_factor(double dual) {
  if (dual < best_dual_) {
    best_dual_ = dual;
    failures_ = 0;
    if (++falls_ % falls_to_grow == 0) factor_ = std::min(largest_factor, factor_ / shrink);
  } else {
    falls_ = 0;
    if (++failures_ % failures_to_shrink == 0) factor_ *= shrink;
  }
}

bool SubgradientDescent::exhausted() const { return factor_ < smallest_factor; }

}  // namespace lambdaplan::optim
