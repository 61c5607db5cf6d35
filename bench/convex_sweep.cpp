// The convex sweep on each back end, beside the standard library's binary search.
#include <algorithm>
#include <ranges>

#include "bench/comparison.hpp"
#include "tests/kernels/reference_sweep.hpp"

namespace lambdaplan::bench {
namespace {

double search_one(const kernels::SlopeTables& tables, int item, double price) {
  const int first = tables.first[item];
  const int end = tables.first[item + 1];
  const auto points = std::views::iota(first, end);
  const auto gains = [&](int point) { return tables.slope[point] > price; };
  const auto above = static_cast<int>(std::ranges::partition_point(points, gains) - points.begin());
  const int point = first + above;
  if (point == first || point == end) return tables.amount[std::min(point, end - 1)];
  const double share =
      (tables.slope[point - 1] - price) / (tables.slope[point - 1] - tables.slope[point]);
  return tables.amount[point - 1] + share * (tables.amount[point] - tables.amount[point - 1]);
}

}  // namespace

void add_convex_sweep_benchmarks() {
  constexpr int items = 10'000;
  constexpr int points = 64;
  std::mt19937 random(1);
  const auto tables = std::make_shared<kernels::SlopeTables>(
      test::random_slope_tables(items, points, points, random));
  std::vector<double> prices(items);
  for (double& price : prices) price = std::uniform_real_distribution(0.0, 1.5 * points)(random);

  const auto plain = [=](benchmark::State& state) {
    std::vector<double> amounts(items);
    while (state.KeepRunning()) {
      for (int item = 0; item < items; ++item) {
        amounts[item] = search_one(*tables, item, prices[item]);
      }
      benchmark::DoNotOptimize(amounts.data());
    }
  };
  compare("convex_sweep_10000", "binary_search", plain,
          [=](benchmark::State& state, const Contender& contender) {
            const auto kernel = contender.backend->convex_sweep(*tables, contender.threads);
            std::vector<double> amounts;
            while (state.KeepRunning()) kernel->best_amounts(prices, amounts);
          });
}

}  // namespace lambdaplan::bench
