// Makes wireless instances.
#pragma once

#include <cstdint>

#include "lambdaplan/instance.hpp"

namespace lambdaplan {

struct MeshShape {
  int nodes;
  double spacing_m;
  int demands;
  std::uint64_t seed;
};

/// Rows of a square, with a range that reaches only the four neighbours.
Instance grid_mesh(const MeshShape& shape);

/// Uniform points as dense as the grid, with a range that just connects them, and a tenth more.
Instance random_mesh(const MeshShape& shape);

}  // namespace lambdaplan
