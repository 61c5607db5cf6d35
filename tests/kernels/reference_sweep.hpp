// The convex sweep by a plain scan, and random tables to run it on.
#pragma once

#include <random>

#include "kernels/convex_sweep.hpp"

namespace lambdaplan::test {

inline double reference_best_amount(const kernels::SlopeTables& tables, int item, double price,
                                    double stiffness) {
  const auto gain_at = [&](int point) {
    return tables.slope[point] - (price + stiffness * tables.amount[point]);
  };
  int point = tables.first[item];
  while (point < tables.first[item + 1] && gain_at(point) > 0) ++point;
  if (point == tables.first[item]) return tables.amount[point];
  const double before = tables.amount[point - 1];
  if (point == tables.first[item + 1]) return before;
  const double share = gain_at(point - 1) / (gain_at(point - 1) - gain_at(point));
  return before + share * (tables.amount[point] - before);
}

/// Slopes fall from 1.5 times the number of points to about 0. A quarter of the steps repeat the
/// amount, and a quarter the slope.
inline kernels::SlopeTables random_slope_tables(int items, int least_points, int most_points,
                                                std::mt19937& random) {
  kernels::SlopeTables tables;
  for (int item = 0; item < items; ++item) {
    const int points = std::uniform_int_distribution(least_points, most_points)(random);
    double amount = static_cast<double>(random() % 3);
    double slope = 1.5 * points;
    for (int point = 0; point < points; ++point) {
      tables.add(amount, slope);
      amount += static_cast<double>(random() % 4) / 3;
      slope -= static_cast<double>(random() % 4);
    }
    tables.end_item();
  }
  return tables;
}

}  // namespace lambdaplan::test
