// Brings the demands or the nodes of one file into the network of another.
#pragma once

#include "io/rules/reading.hpp"

namespace lambdaplan::io {

inline constexpr std::string_view net2plan_origin = "net2plan";

void adopt_demands(Instance donor, Instance& instance, Reading& reading);

/// Lays the donor's fields over those of the network's nodes, and adds the nodes that it lacks.
void adopt_nodes(const Draft& donor, Draft& network, Reading& reading);

/// Makes one link of the two that meet at each of the draft's huts.
void bypass_huts(Draft& draft, Reading& reading);

}  // namespace lambdaplan::io
