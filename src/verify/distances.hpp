// Shortest paths between all nodes, for the checkers of certificates. No length may be negative.
#pragma once

#include <functional>

#include "base/matrix.hpp"

namespace lambdaplan::checks {

/// For a table of arcs of which few are finite, by Dijkstra's method. `passing` gives what it adds
/// to pass a node, which may be infinite.
Matrix<double> sparse_distances(const Matrix<double>& lengths,
                                const std::function<double(int)>& passing = {});

/// For a full table, by Floyd and Warshall's method.
Matrix<double> dense_distances(Matrix<double> lengths);

/// Calls `body` for each number below `count`, on several threads if the `work` pays for them.
void for_each_index(int count, double work, const std::function<void(int)>& body);

}  // namespace lambdaplan::checks
