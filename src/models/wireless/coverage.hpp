// What a map of positions reaches: the range that it needs, and the nodes that stay cut off.
#pragma once

#include <vector>

#include "models/wireless/data.hpp"

namespace lambdaplan::wireless {

/// If neither links, nor a range, nor noise keep far nodes apart, warns of that, and suggests a
/// range.
void warn_of_endless_range(const Data& data, Notes& notes);

/// The instance without the demands that no chain of links can carry, and a warning that names
/// their targets. With `gateways`, such a demand first goes to the nearest of those that does reach
/// it.
Instance without_unreachable(const Data& data, const std::vector<int>& gateways, Notes& notes);

}  // namespace lambdaplan::wireless
