#pragma once

#include "models/flexgrid/incumbent.hpp"

namespace lambdaplan::flexgrid {

/// Where a design lacks only a few services that must be carried or come first, each takes
/// the place of others on the full links of its routes, and those are routed again.
void make_room(const Data& data, const Design& design, const std::vector<double>& prices,
               Incumbent& best, optim::Monitor& monitor);

}  // namespace lambdaplan::flexgrid
