// A demand that grows and shrinks by one unit at random, and how long its spare units last.
#pragma once

namespace lambdaplan {

/// `spare` need not be whole. All of this ignores any `max_value`.
class Growth {
 public:
  Growth(double value, double increment_rate, double decrement_rate);

  /// The logarithm of the mean time to the first rejection, which itself can overflow.
  [[nodiscard]] double log_mttr(double spare) const;

  /// One over that time, and how fast it falls with `spare`.
  [[nodiscard]] double rate(double spare) const;
  [[nodiscard]] double rate_drop(double spare) const;

 private:
  [[nodiscard]] double exponent(double states) const;

  double value_;
  double log_increment_rate_;
  /// Of decrements over increments. Minus infinity without decrements.
  double log_ratio_;
  /// The terms of `exponent` and `log_mttr` that do not depend on `spare`.
  double exponent_offset_ = 0;
  double log_divisor_ = 0;
};

}  // namespace lambdaplan
