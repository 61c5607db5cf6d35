// Divides a mesh by area.
#pragma once

#include <vector>

#include "models/wireless/master.hpp"

namespace lambdaplan::wireless {

/// Along the axis on which the links' weight is spread widest.
void sort_across_area(const Data& data, const std::vector<double>& weights,
                      std::vector<int>& links);

/// Overlapping zones in which few enough links matter at once for the heaviest set to be proven.
/// They follow the loads and prices of a master with one zone.
std::vector<Zone> provable_zones(const Data& data, const Master& whole);

}  // namespace lambdaplan::wireless
