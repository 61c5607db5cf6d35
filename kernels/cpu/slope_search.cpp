#include "kernels/cpu/slope_search.hpp"

#include <bit>

// Highway compiles this file once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/cpu/slope_search.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace lambdaplan::kernels::cpu::HWY_NAMESPACE {
namespace hn = hwy::HWY_NAMESPACE;

/// A binary search waits for memory at every step, so several vectors take their steps in turn.
constexpr std::size_t searches_in_flight = 8;

/// On x86, Highway also reads at the index in a lane that the tag leaves unused, which can be -1.
template <class Tag, class Offsets>
HWY_INLINE auto gather(Tag tag, const double* column, Offsets points) {
  if constexpr (hn::MaxLanes(Tag()) == 1) {
    return hn::LoadU(tag, column + hn::GetLane(points));
  } else {
    return hn::GatherIndex(tag, column, points);
  }
}

/// Each lane finds its last point whose slope is above what one more unit costs there.
template <std::size_t Vectors, class Tag>
HWY_INLINE void search_block(Tag tag, const SlopeColumns& tables, std::size_t item, int longest,
                             const double* prices, double* amounts) {
  const hn::RebindToSigned<Tag> wide;
  using Offsets = hn::Vec<decltype(wide)>;
  const auto item_of = [&](std::size_t vector) HWY_ATTR { return item + vector * hn::Lanes(tag); };
  const auto gain_at = [&](Offsets point, std::size_t at) HWY_ATTR {
    const auto rise =
        hn::Mul(hn::LoadU(tag, tables.stiffness + at), gather(tag, tables.amount, point));
    return hn::Sub(gather(tag, tables.slope, point), hn::Add(hn::LoadU(tag, prices + at), rise));
  };
  const auto ahead = [&](Offsets point, std::int64_t step, std::size_t at) HWY_ATTR {
    return hn::Min(hn::Add(point, hn::Set(wide, step)),
                   hn::Sub(hn::LoadU(wide, tables.first + at + 1), hn::Set(wide, 1)));
  };

  Offsets found[Vectors];
  for (std::size_t vector = 0; vector < Vectors; ++vector) {
    found[vector] = hn::LoadU(wide, tables.first + item_of(vector));
  }
  for (std::int64_t step = std::bit_floor(static_cast<unsigned>(longest - 1)); step > 0;
       step /= 2) {
    for (std::size_t vector = 0; vector < Vectors; ++vector) {
      const Offsets probe = ahead(found[vector], step, item_of(vector));
      const auto gains = hn::Gt(gain_at(probe, item_of(vector)), hn::Zero(tag));
      found[vector] = hn::IfThenElse(hn::RebindMask(wide, gains), probe, found[vector]);
    }
  }
  for (std::size_t vector = 0; vector < Vectors; ++vector) {
    const std::size_t at = item_of(vector);
    const Offsets next = ahead(found[vector], 1, at);
    const auto gain = gain_at(found[vector], at);
    const auto drop = hn::Sub(gain, gain_at(next, at));
    const auto between = hn::And(hn::Gt(gain, hn::Zero(tag)), hn::Gt(drop, hn::Zero(tag)));
    const auto low = gather(tag, tables.amount, found[vector]);
    const auto width = hn::Sub(gather(tag, tables.amount, next), low);
    hn::StoreU(hn::IfThenElse(between, hn::Add(low, hn::Mul(hn::Div(gain, drop), width)), low), tag,
               amounts + at);
  }
}

void search_lanes(const SlopeColumns tables, std::size_t item, std::size_t end, int longest,
                  const double* prices, double* amounts) {
  const hn::ScalableTag<double> tag;
  const std::size_t block = searches_in_flight * hn::Lanes(tag);
  for (; item + block <= end; item += block) {
    search_block<searches_in_flight>(tag, tables, item, longest, prices, amounts);
  }
  for (; item < end; ++item) {
    search_block<1>(hn::CappedTag<double, 1>(), tables, item, longest, prices, amounts);
  }
}

}  // namespace lambdaplan::kernels::cpu::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace lambdaplan::kernels::cpu {

HWY_EXPORT(search_lanes);

void search_slopes(const SlopeColumns& tables, int begin, int end, int longest,
                   const double* prices, double* amounts) {
  HWY_DYNAMIC_DISPATCH(search_lanes)(tables, begin, end, longest, prices, amounts);
}

}  // namespace lambdaplan::kernels::cpu
#endif
