#include <thrust/iterator/counting_iterator.h>
#include <thrust/transform.h>

#include "kernels/cuda/buffers.cuh"
#include "kernels/cuda/kernels.hpp"

namespace lambdaplan::kernels::gpu {
namespace {

/// One thread searches one item's table.
struct BestAmount {
  const int* first;
  const double* amount;
  const double* slope;
  const double* stiffness;
  const double* price;

  /// What one more unit is worth at a point, beyond what it costs there.
  __device__ double gain_at(int point, int item) const {
    return slope[point] - (price[item] + stiffness[item] * amount[point]);
  }

  __device__ double operator()(int item) const {
    int low = first[item];
    int high = first[item + 1] - 1;
    if (gain_at(low, item) <= 0) return amount[low];
    if (gain_at(high, item) > 0) return amount[high];
    while (high - low > 1) {
      const int middle = low + (high - low) / 2;
      (gain_at(middle, item) > 0 ? low : high) = middle;
    }
    const double gain = gain_at(low, item);
    return amount[low] + gain / (gain - gain_at(high, item)) * (amount[high] - amount[low]);
  }
};

class CudaConvexSweep final : public ConvexSweep {
 public:
  explicit CudaConvexSweep(const SlopeTables& tables)
      : items_(tables.items()), stiffness_(items_), best_(items_) {
    upload(tables.first, first_);
    upload(tables.amount, amount_);
    upload(tables.slope, slope_);
  }

  void set_stiffness(const std::vector<double>& stiffness) override {
    upload(stiffness, stiffness_);
  }

  void best_amounts(const std::vector<double>& prices, std::vector<double>& amounts) override {
    upload(prices, price_);
    thrust::transform(
        thrust::counting_iterator<int>(0), thrust::counting_iterator<int>(items_), best_.begin(),
        BestAmount{raw(first_), raw(amount_), raw(slope_), raw(stiffness_), raw(price_)});
    download(best_, amounts);
  }

 private:
  int items_;
  Buffer<int> first_;
  Buffer<double> amount_;
  Buffer<double> slope_;
  Buffer<double> stiffness_;
  Buffer<double> price_;
  Buffer<double> best_;
};

}  // namespace

std::unique_ptr<ConvexSweep> make_convex_sweep(const SlopeTables& tables) {
  return std::make_unique<CudaConvexSweep>(tables);
}

}  // namespace lambdaplan::kernels::gpu
