#pragma once

#include <array>
#include <string_view>

namespace lambdaplan::spare {

/// In the order of `Method`.
inline constexpr std::array<std::string_view, 10> method_names{
    "auto", "single-link", "a1", "rr", "dr", "wdr", "ga", "ia", "wia", "relax"};

}  // namespace lambdaplan::spare
