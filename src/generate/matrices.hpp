// The traffic models of the papers behind topology and multiperiod.
#pragma once

#include <cstdint>

#include "lambdaplan/instance.hpp"

namespace lambdaplan {

/// Banerjee and Mukherjee: a demand for every pair, 70% of them uniform up to a twentieth of a
/// lightpath, and the rest up to ten times that.
Instance with_light_and_heavy_traffic(Instance network, std::uint64_t seed);

/// The next matrix of their sequences: that share of the demands exchange values, in twos.
Instance with_values_swapped(Instance instance, double share, std::uint64_t seed);

/// Where the busy pairs lie as the day moves from east to west.
enum class HotPairs : std::uint8_t { within_regions, between_regions };

/// Ricciato et al.: three periods, in each of which a pair is cold, up to a third of a lightpath,
/// or hot, from there up to two thirds.
Instance with_hot_and_cold_traffic(Instance network, HotPairs pattern, std::uint64_t seed);

}  // namespace lambdaplan
