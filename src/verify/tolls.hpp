// The part of a certificate that prices whole flows by knapsacks.
#pragma once

#include <vector>

#include "base/matrix.hpp"

namespace lambdaplan::checks {

struct TolledFlow {
  int source;
  int target;
  /// By period, in lightpaths.
  std::vector<double> loads;
  /// By node.
  std::vector<double> potentials;
  std::vector<double> arrival_costs;
};

/// No lightpaths at these charges carry the flows, each whole, for less.
double least_cost_by_tolls(const std::vector<TolledFlow>& flows, const Matrix<double>& charges);

}  // namespace lambdaplan::checks
