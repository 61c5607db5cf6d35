#include "kernels/cpu/dense_rows.hpp"

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/dense_rows.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lambdaplan::kernels::cpu::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

void relax_lanes(const double* HWY_RESTRICT weights, int nodes, double base, double hop_cost,
                 double tail, double* HWY_RESTRICT labels, double* HWY_RESTRICT previous) {
  const auto relax = [&](auto tag, int node) HWY_ATTR {
    const auto offered = hn::Add(hn::Add(hn::LoadU(tag, weights + node), hn::Set(tag, hop_cost)),
                                 hn::Set(tag, base));
    const auto known = hn::LoadU(tag, labels + node);
    hn::StoreU(
        hn::IfThenElse(hn::Lt(offered, known), hn::Set(tag, tail), hn::LoadU(tag, previous + node)),
        tag, previous + node);
    hn::StoreU(hn::Min(offered, known), tag, labels + node);
  };
  const hn::ScalableTag<double> wide;
  const auto width = static_cast<int>(hn::Lanes(wide));
  int node = 0;
  for (; node + width <= nodes; node += width) relax(wide, node);
  for (; node < nodes; ++node) relax(hn::CappedTag<double, 1>(), node);
}

}  // namespace lambdaplan::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lambdaplan::kernels::cpu {

HWY_EXPORT(relax_lanes);

void relax_row(const double* weights, int nodes, double base, double hop_cost, double tail,
               double* labels, double* previous) {
  HWY_DYNAMIC_DISPATCH(relax_lanes)(weights, nodes, base, hop_cost, tail, labels, previous);
}

}  // namespace lambdaplan::kernels::cpu
#endif
