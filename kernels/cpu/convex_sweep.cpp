#include <algorithm>

#include "kernels/cpu/kernels.hpp"
#include "kernels/cpu/slope_search.hpp"
#include "kernels/parallel.hpp"

namespace lambdaplan::kernels::cpu {
namespace {

constexpr int items_per_range = 1024;

class CpuConvexSweep final : public ConvexSweep {
 public:
  CpuConvexSweep(const SlopeTables& tables, int threads)
      : first_(tables.first.begin(), tables.first.end()),
        amount_(tables.amount),
        slope_(tables.slope),
        stiffness_(tables.items()),
        longest_in_range_(tables.items() / items_per_range + 1),
        threads_(threads) {
    for (int item = 0; item < tables.items(); ++item) {
      int& longest = longest_in_range_[item / items_per_range];
      longest = std::max(longest, tables.first[item + 1] - tables.first[item]);
    }
  }

  void set_stiffness(const std::vector<double>& stiffness) override { stiffness_ = stiffness; }

  void best_amounts(const std::vector<double>& prices, std::vector<double>& amounts) override {
    amounts.resize(stiffness_.size());
    const SlopeColumns tables{first_.data(), amount_.data(), slope_.data(), stiffness_.data()};
    parallel_ranges(threads_, static_cast<int>(amounts.size()), items_per_range,
                    [&](int first, int end, int /*worker*/) {
                      search_slopes(tables, first, end, longest_in_range_[first / items_per_range],
                                    prices.data(), amounts.data());
                    });
  }

 private:
  std::vector<std::int64_t> first_;
  std::vector<double> amount_;
  std::vector<double> slope_;
  std::vector<double> stiffness_;
  std::vector<int> longest_in_range_;
  int threads_;
};

}  // namespace

std::unique_ptr<ConvexSweep> make_convex_sweep(const SlopeTables& tables, int threads) {
  return std::make_unique<CpuConvexSweep>(tables, threads);
}

}  // namespace lambdaplan::kernels::cpu
