#pragma once

#include <vector>

namespace lambdaplan {

struct CutEdge {
  int first;
  int second;
  double weight;
};

/// One side of each cut of a Gomory-Hu tree that weighs less than `below`, by Gusfield's method.
std::vector<std::vector<bool>> gomory_hu_cuts(int nodes, const std::vector<CutEdge>& edges,
                                              double below);

}  // namespace lambdaplan
