// SNDlib's native text format.
#pragma once

#include <string_view>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

bool is_sndlib_text(std::string_view text);
Instance read_sndlib_text(std::string_view text, Notes& notes);

}  // namespace lambdaplan::io
