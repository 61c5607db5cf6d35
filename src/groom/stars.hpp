// A first design for thin traffic in which flows ride two lightpaths: into a hub, and out of it.
#pragma once

#include "groom/editor.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::groom {

/// Whether most of the traffic is between nodes that could not fill half a lightpath.
bool is_thin(const Data& data);

/// Lights what single pairs can fill. Each node then joins the best hubs, one after another, until
/// it has room for its own traffic. All nodes go by one ranking, so any two have a hub in common
/// unless its ports or fibres ran out; lightpaths between the hubs then make up for that. The
/// design must be empty.
void light_stars(Editor& editor, const optim::Monitor& monitor);

}  // namespace lambdaplan::groom
