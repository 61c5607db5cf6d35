#pragma once

#include "schema/models/common.hpp"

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

/// In the order of `rwa::Method`.
inline constexpr std::array<std::string_view, 2> rwa_methods{"auto", "best-fit"};

inline constexpr Schema rwa{"rwa", rwa_settings, rwa_fields};

}  // namespace lambdaplan::key
