#include "models/spare/growth.hpp"

#include <gtest/gtest.h>

#include <cmath>

namespace lambdaplan::test {
namespace {

long double log_sum(long double first, long double second) {
  return std::max(first, second) + std::log1p(std::exp(-std::abs(first - second)));
}

/// The recursion (3.7), in logarithms.
double log_mttr_by_recursion(int value, int spare, long double increments, long double decrements) {
  long double passage = -std::log(increments);
  long double total = -HUGE_VALL;
  for (int state = 0; state <= value + spare; ++state) {
    if (state >= value) total = log_sum(total, passage);
    passage = log_sum(0, std::log(decrements) + passage) - std::log(increments);
  }
  return static_cast<double>(total);
}

TEST(Growth, AgreesWithTheRecursionWhereTheTimeItselfOverflows) {
  for (const double ratio : {0.0, 0.01, 0.3, 0.999, 1 - 1e-9, 1.0, 1 + 1e-9, 1.001, 3.0, 100.0}) {
    for (const auto& [value, spare] :
         {std::pair{0, 0}, {0, 1}, {1, 0}, {7, 5}, {0, 10'000}, {10'000, 0}, {4000, 6000}}) {
      for (const double increments : {0.03, 1.7}) {
        const Growth growth(value, increments, ratio * increments);
        const double expected = log_mttr_by_recursion(value, spare, increments, ratio * increments);
        EXPECT_NEAR(growth.log_mttr(spare), expected, 1e-9 * std::abs(expected))
            << ratio << " " << value << " " << spare;
        EXPECT_GE(growth.rate(spare), 0);
        EXPECT_GE(growth.rate_drop(spare), 0);
      }
    }
  }
  EXPECT_EQ(Growth(5000, 1, 100).rate(5000), 0);
}

TEST(Growth, DropsAsItsDifferenceQuotient) {
  for (const double ratio : {0.0, 0.2, 1 - 1e-9, 1.0, 1.5}) {
    const Growth growth(3, 2, 2 * ratio);
    const double quotient = (growth.rate(2.5 - 1e-5) - growth.rate(2.5 + 1e-5)) / 2e-5;
    EXPECT_NEAR(growth.rate_drop(2.5), quotient, 1e-6 * quotient);
  }
}

}  // namespace
}  // namespace lambdaplan::test
