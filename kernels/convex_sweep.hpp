// The separable convex sweep: each item's best amount at its price.
#pragma once

#include <vector>

namespace lambdaplan::kernels {

/// For each item, the slope of a concave value at some amounts, and linear between them. An item
/// owns the points from first[item] up to first[item + 1], and has at least one. Along them the
/// amount never falls and the slope never rises. All figures are finite.
struct SlopeTables {
  std::vector<int> first{0};
  std::vector<double> amount = {};
  std::vector<double> slope = {};

  [[nodiscard]] int items() const { return static_cast<int>(first.size()) - 1; }

  /// Joins the item that the next `end_item` closes.
  void add(double at, double slope_there) {
    amount.push_back(at);
    slope.push_back(slope_there);
  }

  void end_item() { first.push_back(static_cast<int>(amount.size())); }
};

class ConvexSweep {
 public:
  virtual ~ConvexSweep() = default;

  /// From now on an item also pays stiffness / 2 times the square of its amount, which makes the
  /// sweep a proximal step. None is negative, and all are 0 at first.
  virtual void set_stiffness(const std::vector<double>& stiffness) = 0;

  /// The least amount within each item's table that maximises its value less what it pays.
  virtual void best_amounts(const std::vector<double>& prices, std::vector<double>& amounts) = 0;
};

}  // namespace lambdaplan::kernels
