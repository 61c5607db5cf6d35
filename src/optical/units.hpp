// Decibels, frequencies, and bands of them.
#pragma once

#include <cmath>
#include <compare>

namespace lambdaplan::optical {

constexpr double slot_hz = 12.5e9;
constexpr double grid_centre_hz = 193.1e12;
constexpr double light_speed = 299'792'458;

inline double from_db(double decibels) { return std::pow(10.0, decibels / 10); }
inline double to_db(double ratio) { return 10 * std::log10(ratio); }

/// In Hz.
struct Band {
  double low = 0;
  double high = 0;

  [[nodiscard]] bool covers(const Band& other) const {
    return low <= other.low && high >= other.high;
  }
  /// Its ends are the wrong way round if they have nothing in common.
  [[nodiscard]] Band within(const Band& other) const {
    return {std::fmax(low, other.low), std::fmin(high, other.high)};
  }

  auto operator<=>(const Band&) const = default;
};

/// The centres of the outermost channels of the C band.
constexpr Band c_band{191.35e12, 196.1e12};

/// Channels at even distances from the low end of a band.
inline double channels_in(const Band& centres, double spacing_hz) {
  return std::floor((centres.high - centres.low) / spacing_hz + 1e-9) + 1;
}

}  // namespace lambdaplan::optical
