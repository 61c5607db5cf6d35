// A CSV with a row for each node.
#pragma once

#include <optional>
#include <string_view>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// Empty if the text has no header with positions.
std::optional<Instance> read_node_table(std::string_view text, Notes& notes);

/// The same, where positions may be missing.
std::optional<Instance> read_node_fields(std::string_view text, Notes& notes);

}  // namespace lambdaplan::io
