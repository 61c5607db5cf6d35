// A product and a transposed product on each back end, beside plain loops over the one matrix.
#include <algorithm>
#include <random>

#include "bench/comparison.hpp"

namespace lambdaplan::bench {

void add_sparse_product_benchmarks() {
  constexpr int routes = 100'000;
  constexpr int links = 2000;
  const auto matrix = std::make_shared<kernels::SparseMatrix>(kernels::SparseMatrix{links});
  std::mt19937 random(1);
  for (int route = 0; route < routes; ++route) {
    for (auto link = static_cast<int>(random() % 500); link < links;
         link += 1 + static_cast<int>(random() % 500)) {
      matrix->add(link, 1);
    }
    matrix->end_row();
  }
  const auto plain = [=](benchmark::State& state) {
    const std::vector<double> prices(links, 1);
    std::vector<double> lengths(routes);
    std::vector<double> loads(links);
    while (state.KeepRunning()) {
      for (int route = 0; route < routes; ++route) {
        double length = 0;
        for (int entry = matrix->first[route]; entry < matrix->first[route + 1]; ++entry) {
          length += matrix->value[entry] * prices[matrix->column[entry]];
        }
        lengths[route] = length;
      }
      std::ranges::fill(loads, 0);
      for (int route = 0; route < routes; ++route) {
        for (int entry = matrix->first[route]; entry < matrix->first[route + 1]; ++entry) {
          loads[matrix->column[entry]] += matrix->value[entry] * lengths[route];
        }
      }
      benchmark::DoNotOptimize(loads.data());
    }
  };
  compare("sparse_product_100000", "loops", plain,
          [=](benchmark::State& state, const Contender& contender) {
            const auto kernel = contender.backend->sparse_product(*matrix, contender.threads);
            const std::vector<double> prices(links, 1);
            std::vector<double> lengths;
            std::vector<double> loads;
            while (state.KeepRunning()) {
              kernel->multiply(prices, lengths);
              kernel->multiply_transposed(lengths, loads);
            }
          });
}

}  // namespace lambdaplan::bench
