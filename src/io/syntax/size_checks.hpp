// Quick counts over a text, which refuse one beyond the limits before a parser takes memory for it.
#pragma once

#include <cstddef>
#include <string_view>

namespace lambdaplan::io {

/// The items of each list of nodes, links or demands, and all values.
void require_json_within_limits(std::string_view text);

/// How often a text holds a tag or a keyword.
void require_few(std::string_view text, std::string_view word, std::size_t limit,
                 std::string_view what);

/// The lines that hold a letter or a digit, and are no comment.
void require_few_lines(std::string_view text, std::size_t limit, std::string_view what);

}  // namespace lambdaplan::io
