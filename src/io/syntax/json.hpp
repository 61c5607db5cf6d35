// JSON text to and from Value. The only code that sees nlohmann-json.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "lambdaplan/value.hpp"

namespace lambdaplan::io {

/// Throws InputError on bad syntax, a repeated key, or nesting beyond the limit.
Value parse_json(std::string_view text);

/// Python writes NaN and Infinity, which are no JSON. This puts them in quotes, if there are any.
std::optional<std::string> with_nan_quoted(std::string_view text);

/// Each node, link, lightpath and so on gets a line of its own, so that files compare well.
std::string format_json(const Value& value);

}  // namespace lambdaplan::io
