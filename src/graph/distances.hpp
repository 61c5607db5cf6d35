#pragma once

#include <vector>

#include "base/matrix.hpp"
#include "kernels/shortest_paths.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan {

/// An arc for each link, followed by its opposite unless the instance is directed.
kernels::Digraph link_graph(const Instance& instance);

/// All shortest distances, on the host, for setting up a search.
Matrix<double> all_distances(const kernels::Digraph& graph, const std::vector<double>& weights);

}  // namespace lambdaplan
