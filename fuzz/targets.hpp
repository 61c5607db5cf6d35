// What a fuzzer runs. A target may refuse its input, but must not fail in any other way.
#pragma once

#include <array>
#include <string_view>

namespace lambdaplan::fuzz {

inline constexpr std::array<std::string_view, 11> targets{
    "json", "xml", "gml", "sndlib", "csv", "rwa", "lists", "zip", "sheet", "xls", "verify"};

/// Says whether the bytes were accepted.
bool run(std::string_view target, std::string_view bytes);

}  // namespace lambdaplan::fuzz
