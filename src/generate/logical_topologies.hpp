// Makes spare instances, as Section 3.6 of Huang's thesis does.
#pragma once

#include <cstdint>

#include "lambdaplan/instance.hpp"

namespace lambdaplan {

struct LogicalShape {
  int nodes;
  int links;
  /// The circuits that the one-way links are built around.
  int groups;
  int capacity;
  std::uint64_t seed;
};

/// Throws InputError if there is no such network.
Instance random_logical_topology(const LogicalShape& shape);

}  // namespace lambdaplan
