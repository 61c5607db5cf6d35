#include <limits>

#include "tests/kernels/reference_sweep.hpp"
#include "tests/support/backends.hpp"

namespace lambdaplan::test {
namespace {

class ConvexSweepKernel : public OnEachBackend {};

TEST_P(ConvexSweepKernel, AgreesWithAPlainScan) {
  std::mt19937 random(1);
  for (const auto& [items, most_points] :
       {std::pair(0, 1), {1, 1}, {37, 2}, {101, 3}, {1031, 33}, {2500, 70}}) {
    const kernels::SlopeTables tables = random_slope_tables(items, 1, most_points, random);
    const auto kernel = backend->convex_sweep(tables, 2);
    std::vector<double> stiffness(items);
    for (int repeat = 0; repeat < 3; ++repeat) {
      std::vector<double> prices;
      std::vector<double> expected;
      for (int item = 0; item < items; ++item) {
        prices.push_back(static_cast<double>(random() % (4 * most_points)) / 2 - 2);
        expected.push_back(reference_best_amount(tables, item, prices[item], stiffness[item]));
      }
      std::vector<double> amounts;
      kernel->best_amounts(prices, amounts);
      EXPECT_EQ(amounts, expected);
      for (double& item : stiffness) item = static_cast<double>(random() % 4) / 7;
      kernel->set_stiffness(stiffness);
    }
  }
}

// The value 10 a - a^2 on [0, 4] is best at (10 - price) / (2 + stiffness).
TEST_P(ConvexSweepKernel, FindsTheTopOfAParabola) {
  kernels::SlopeTables tables;
  for (int item = 0; item < 5; ++item) {
    for (int amount = 0; amount <= 4; ++amount) tables.add(amount, 10 - 2 * amount);
    tables.end_item();
  }
  const auto kernel = backend->convex_sweep(tables, 1);
  kernel->set_stiffness({0, 2, 0, 0, 0});
  std::vector<double> amounts;
  kernel->best_amounts({5, 5, 11, -1, std::numeric_limits<double>::infinity()}, amounts);
  EXPECT_EQ(amounts, (std::vector<double>{2.5, 1.25, 0, 4, 0}));
}

INSTANTIATE_ON_EACH_BACKEND(ConvexSweepKernel);

}  // namespace
}  // namespace lambdaplan::test
