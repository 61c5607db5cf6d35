#pragma once

#include "models/flexgrid/design.hpp"

namespace lambdaplan::flexgrid {

/// The usual practice. In their order, services take the shortest route and the shortest that is
/// disjoint from it, the cheapest regenerators, and the lowest free slots.
Design fit_first(const Data& data, optim::Monitor& monitor);

}  // namespace lambdaplan::flexgrid
