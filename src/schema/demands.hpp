// Turns traffic volumes into flows.
#pragma once

#include <vector>

#include "lambdaplan/instance.hpp"

namespace lambdaplan {

/// In its busiest period, and of all its flows together.
double peak_volume(const Demand& demand);

void scale_demands(Instance& instance, double factor);

/// Cuts each value into flows of the given sizes, largest first, and rounds the remainder up to
/// one more of the smallest. A demand cut into several sizes becomes several: "D7/12", "D7/3".
void cut_into_flows(Instance& instance, std::vector<double> rates);

}  // namespace lambdaplan
