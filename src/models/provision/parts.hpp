// Cuts an instance into what each operator knows, and puts instances and plans together again.
#pragma once

#include <string>
#include <vector>

#include "models/provision/data.hpp"

namespace lambdaplan::provision {

/// The core's instance, then one for each network.
std::vector<Instance> split(const Data& whole);

/// Throws InputError if a network's instance marks a gateway that the core lacks.
void require_gateways_among(const Instance& network, const std::vector<std::string>& gateways);

/// The core comes first. Nodes with the same id are one node. A link or demand whose id is taken
/// gets its network's in front. Throws InputError.
Instance join_instances(const std::vector<Instance>& parts, Notes& notes);

/// The parts of one distributed run, in any order. Throws InputError.
SavedPlan join_plans(std::vector<SavedPlan> parts, Notes& notes);

}  // namespace lambdaplan::provision
