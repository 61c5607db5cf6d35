#pragma once

#include "network/schemas/common.hpp"

namespace lambdaplan::key {

/// Here the count is what is minimised, so it needs no value.
inline constexpr Setting most_wavelengths{.name = wavelengths.name,
                                          .help = "The most wavelengths that a fibre has",
                                          .kind = wavelengths.kind,
                                          .range = wavelengths.range,
                                          .fallback = unlimited,
                                          .on = Element::link};

inline constexpr std::array rwa_settings{&most_wavelengths, &reach_km, &scale};
inline constexpr std::array rwa_fields{&fibers, &occupied};

inline constexpr Schema rwa{"rwa", rwa_settings, rwa_fields};

}  // namespace lambdaplan::key
