// Steps that the readers of other tools' formats share.
#pragma once

#include <array>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

using Position = std::optional<std::array<double, 2>>;

/// Stores each node's position as lon and lat if all could be degrees, and else as x and y.
void place_nodes(Instance& instance, const std::vector<Position>& positions, Notes& notes);

/// If every link has a twin in the opposite direction, keeps one of each pair.
void merge_opposite_links(Instance& instance, Notes& notes);

/// Gives a link without a length the great-circle distance between its ends, if they have degrees.
void measure_links(Instance& instance, Notes& notes);

/// The last steps for both of SNDlib's formats. `unused` is what the file has and no model reads.
void finish_sndlib(Instance& instance, const std::vector<Position>& positions,
                   const std::set<std::string>& unused, Notes& notes);

}  // namespace lambdaplan::io
