// The .net and .trf files of the routing and wavelength assignment benchmarks.
#pragma once

#include <string_view>
#include <vector>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// "nodes arcs", then "tail head" for each arc.
bool is_rwa_network(std::string_view text);
Instance read_rwa_network(std::string_view text, Notes& notes);

/// A count, then "source target" for each lightpath. Nodes are positions in the instance.
bool is_rwa_traffic(std::string_view text);
std::vector<Demand> read_rwa_traffic(std::string_view text, const Instance& instance);

}  // namespace lambdaplan::io
