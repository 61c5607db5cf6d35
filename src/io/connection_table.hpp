// A CSV with a row for each link, or for each demand.
#pragma once

#include <optional>
#include <string_view>

#include "io/node_finder.hpp"
#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// The nodes are those that the links name. Empty if the text has no such header.
std::optional<Instance> read_link_table(std::string_view text, Notes& notes);

std::optional<std::vector<Demand>> read_demand_table(std::string_view text, NodeFinder& nodes,
                                                     Notes& notes);

}  // namespace lambdaplan::io
