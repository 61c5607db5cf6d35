// A CSV with a row for each source and a column for each target.
#pragma once

#include <optional>
#include <string_view>

#include "io/node_finder.hpp"
#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// Without labels, rows and columns are in the order of the nodes. Empty if the text
/// is no matrix.
std::optional<std::vector<Demand>> read_traffic_matrix(std::string_view text, NodeFinder& nodes,
                                                       Notes& notes);

}  // namespace lambdaplan::io
