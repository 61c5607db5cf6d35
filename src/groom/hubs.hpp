// A first design for thin traffic, where no node pair can pay for a lightpath of its own.
#pragma once

#include "groom/guide.hpp"

namespace lambdaplan::groom {

/// The lightpaths that each pair wants if all traffic goes to a nearby hub, and from hub to hub.
Matrix<double> lightpaths_over_hubs(const Data& data, const Guide& guide);

}  // namespace lambdaplan::groom
