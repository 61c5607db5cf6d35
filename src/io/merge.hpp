// Brings the demands or the nodes of one file into the network of another.
#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

void adopt_demands(Instance donor, Instance& instance, Notes& notes);
void adopt_nodes(const std::vector<Node>& nodes, Instance& instance, Notes& notes);

}  // namespace lambdaplan::io
