#pragma once

#include <string>

#include "lambdaplan/error.hpp"

namespace lambdaplan::io {

/// UTF-8 with "\n" line ends and no byte-order mark, from UTF-8, UTF-16, UTF-32 or Windows-1252.
std::string decode_text(std::string bytes, Notes& notes);

}  // namespace lambdaplan::io
