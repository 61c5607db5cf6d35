// Where to draw each node.
#pragma once

#include <vector>

#include "lambdaplan/instance.hpp"

namespace lambdaplan::report {

struct Point {
  double x = 0;
  double y = 0;
};

struct Layout {
  /// In any unit, with y upwards.
  std::vector<Point> points;
  /// The nodes without a position of their own.
  std::size_t computed = 0;
};

Layout lay_out(const Instance& instance);

}  // namespace lambdaplan::report
