#pragma once

#include <vector>

#include "kernels/shortest_paths.hpp"
#include "network/matrix.hpp"

namespace lambdaplan {

/// All shortest distances, on the host, for setting up a search.
Matrix<double> all_distances(const kernels::Digraph& graph, const std::vector<double>& weights);

}  // namespace lambdaplan
