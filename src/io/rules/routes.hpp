// Makes links of lines on a map, which may pass several sites, continue one another, or branch.
#pragma once

#include <optional>
#include <vector>

#include "graph/geography.hpp"

namespace lambdaplan::io {

/// At least two places.
using Route = std::vector<Place>;

double route_km(const Route& route);

/// Where routes end, with ends that touch as one.
std::vector<Place> distinct_ends(const std::vector<Route>& routes);

struct Line {
  const Route* route;
  /// Multiplies its drawn length.
  double stretch;
};

struct Stretch {
  int source;
  int target;
  double km;
  int line;
};

struct Stretches {
  std::vector<Stretch> links = {};
  /// By line: whether a link runs along any of it, and along how much none does.
  std::vector<bool> is_used;
  std::vector<double> unused_km;
  /// Places where lines fork, away from any site.
  int branches = 0;
};

/// A line joins the sites within `snap_km`, which is otherwise chosen to suit each line and site.
Stretches stretches_between(const Places& sites, const std::vector<Line>& lines,
                            std::optional<double> snap_km);

}  // namespace lambdaplan::io
