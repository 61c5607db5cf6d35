#include "models/provision/curve.hpp"

#include <algorithm>
#include <boost/math/special_functions/erf.hpp>
#include <cmath>
#include <numbers>

#include "schema/setting.hpp"

namespace lambdaplan::provision {
namespace {

/// So many deviations above its mean, a normal demand adds nothing that a double can hold.
constexpr double deviations_that_count = 9;
constexpr double deviations_in_grid = 5;

double upper_tail(double z) { return std::erfc(z / std::numbers::sqrt2) / 2; }

double upper_tail_inverse(double probability) {
  namespace policies = boost::math::policies;
  return std::numbers::sqrt2 *
         boost::math::erfc_inv(2 * probability,
                               policies::make_policy(policies::promote_double<false>()));
}

/// E[max(0, Z - z)] for a standard normal Z.
double expected_excess(double z) {
  return std::exp(-z * z / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2 - z * upper_tail(z);
}

}  // namespace

Curve Curve::linear(double price, double most) { return {Shape::linear, price, most}; }

Curve Curve::gaussian(double price, double mean, double deviation) {
  if (deviation == 0) return linear(price, mean);
  Curve curve(Shape::gaussian, price / upper_tail(-mean / deviation),
              mean + deviations_that_count * deviation);
  curve.mean_ = mean;
  curve.deviation_ = deviation;
  return curve;
}

Curve Curve::elastic(double factor, double exponent) {
  Curve curve(Shape::elastic, factor, unlimited);
  curve.exponent_ = exponent;
  return curve;
}

Curve Curve::headroom(double weight, double capacity) {
  Curve curve(Shape::headroom, -weight, capacity);
  curve.exponent_ = -1;
  return curve;
}

void Curve::cap(double most) { most_ = std::min(most_, most); }

double Curve::finest() const {
  // In the solver's units a wavelength holds about this much.
  constexpr double wavelength = 32;
  return shape_ == Shape::headroom ? most_ * 0x1p-14 : std::min(most_, wavelength) * 0x1p-24;
}

double Curve::value(double amount) const {
  if (shape_ == Shape::linear) return factor_ * amount;
  if (shape_ != Shape::gaussian) return factor_ * std::pow(amount, exponent_);
  return factor_ * deviation_ *
         (expected_excess(-mean_ / deviation_) - expected_excess((amount - mean_) / deviation_));
}

double Curve::slope(double amount) const {
  if (shape_ == Shape::linear || most_ == 0) return factor_;
  if (shape_ == Shape::gaussian) return factor_ * upper_tail((amount - mean_) / deviation_);
  return factor_ * exponent_ * std::pow(std::max(amount, finest()), exponent_ - 1);
}

double Curve::best_amount(double price) const {
  if (price <= 0) return most_;
  if (shape_ == Shape::linear) return price < factor_ ? most_ : 0;
  if (shape_ != Shape::gaussian) {
    return std::min(most_, std::pow(price / (factor_ * exponent_), 1 / (exponent_ - 1)));
  }
  if (price >= slope(0)) return 0;
  if (price <= slope(most_)) return most_;
  return std::clamp(mean_ + deviation_ * upper_tail_inverse(price / factor_), 0.0, most_);
}

double Curve::surplus(double price) const {
  const double amount = best_amount(price);
  return amount == 0 ? value(0) : value(amount) - price * amount;
}

std::vector<double> Curve::grid(int steps) const {
  std::vector<double> amounts{least()};
  for (int step = 0; step < steps && shape_ != Shape::linear && most_ > 0; ++step) {
    const double share = static_cast<double>(step) / steps;
    const double amount = shape_ == Shape::gaussian
                              ? mean_ + deviations_in_grid * deviation_ * (2 * share - 1)
                              : most_ * std::pow(finest() / most_, std::pow(1 - share, 1.5));
    if (amount > amounts.back() && amount < most_) amounts.push_back(amount);
  }
  amounts.push_back(most_);
  return amounts;
}

}  // namespace lambdaplan::provision
