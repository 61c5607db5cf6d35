// Makes fibre networks.
#pragma once

#include <cstdint>

#include "lambdaplan/instance.hpp"

namespace lambdaplan {

/// The Gabriel graph of uniform points, about 150 km apart. It is planar and connected, like most
/// long-haul networks.
Instance random_backbone(int nodes, std::uint64_t seed);

}  // namespace lambdaplan
