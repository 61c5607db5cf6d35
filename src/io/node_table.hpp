// A CSV file of nodes, with their positions.
#pragma once

#include <optional>
#include <string_view>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// Empty if the text has no header with x and y, or with longitude and latitude.
std::optional<Instance> read_node_table(std::string_view text, Notes& notes);

}  // namespace lambdaplan::io
