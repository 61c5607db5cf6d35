// The tables and map layers of what differs between two plans, A and B.
#pragma once

#include "report/matching.hpp"

namespace lambdaplan::report {

/// Of links, nodes, demands and routes. The demands of a node pair count as one, because settings
/// change how they are cut into flows.
Content differences(const Sides& sides, const Matching& matching);

}  // namespace lambdaplan::report
