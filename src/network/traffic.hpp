// Makes demands for a topology, and turns traffic volumes into flows.
#pragma once

#include <cstdint>
#include <vector>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan {

enum class TrafficModel : std::uint8_t { uniform, gravity };

/// Replaces the demands by one for each connected pair of nodes, or for a sample of the pairs.
void generate_traffic(Instance& instance, TrafficModel model, std::uint64_t seed, Notes& notes);

/// In its busiest period, and of all its flows together.
double peak_volume(const Demand& demand);

void scale_demands(Instance& instance, double factor);

/// Cuts each value into flows of the given sizes, largest first, and rounds the remainder up to
/// one more of the smallest. A demand cut into several sizes becomes several: "D7/12", "D7/3".
void cut_into_flows(Instance& instance, std::vector<double> rates);

}  // namespace lambdaplan
