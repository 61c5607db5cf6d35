// With x = log(mu / gamma), n = s + 1 and E(y) = expm1(y) / y, (3.10) is
//
//   m = n expm1(L) / (gamma expm1(x)),  where L = (t + 1) x + log E(n x) - log E(x).
//
// Nothing cancels in this form as x nears 0, and its logarithm does not overflow.
#include "models/spare/growth.hpp"

#include <cmath>

namespace lambdaplan {
namespace {

/// Below this, a series is more accurate than the functions.
constexpr double small = 0.02;

double log_abs_expm1(double y) {
  return y > 1 ? y + std::log1p(-std::exp(-y)) : std::log(std::abs(std::expm1(y)));
}

double log_e(double y) {
  if (std::abs(y) < small) return y / 2 + y * y / 24 * (1 - y * y / 120);
  return y > 1 ? log_abs_expm1(y) - std::log(y) : std::log(std::expm1(y) / y);
}

double log_e_slope(double y) {
  return std::abs(y) < small ? 0.5 + y / 12 * (1 - y * y / 60) : -1 / std::expm1(-y) - 1 / y;
}

}  // namespace

Growth::Growth(double value, double increment_rate, double decrement_rate)
    : value_(value), log_increment_rate_(std::log(increment_rate)) {
  const double excess = (decrement_rate - increment_rate) / increment_rate;
  log_ratio_ =
      std::abs(excess) < 0.5 ? std::log1p(excess) : std::log(decrement_rate) - log_increment_rate_;
  if (log_ratio_ == 0 || std::isinf(log_ratio_)) return;
  exponent_offset_ = (value + 1) * log_ratio_ - log_e(log_ratio_);
  log_divisor_ = log_abs_expm1(log_ratio_);
}

double Growth::exponent(double states) const {
  return exponent_offset_ + log_e(states * log_ratio_);
}

double Growth::log_mttr(double spare) const {
  const double states = spare + 1;
  const double without_decrements = std::log(states) - log_increment_rate_;
  if (std::isinf(log_ratio_)) return without_decrements;
  if (log_ratio_ == 0) return without_decrements + std::log(value_ + 1 + spare / 2);  // (3.11)
  return without_decrements + (log_abs_expm1(exponent(states)) - log_divisor_);
}

double Growth::rate(double spare) const { return std::exp(-log_mttr(spare)); }

double Growth::rate_drop(double spare) const {
  const double states = spare + 1;
  double log_slope = 1 / states;
  if (log_ratio_ == 0) {
    log_slope += 1 / (2 * value_ + 2 + spare);
  } else if (!std::isinf(log_ratio_)) {
    log_slope += log_ratio_ * log_e_slope(states * log_ratio_) / -std::expm1(-exponent(states));
  }
  return rate(spare) * log_slope;
}

}  // namespace lambdaplan
