#pragma once

#include <vector>

#include "models/wireless/timetable.hpp"

namespace lambdaplan::wireless {

/// Patterns among which every valid one has a superset, up to the order of channels. Empty if they
/// are too many to list, or the monitor expires.
std::vector<TimedPattern> all_patterns(const Data& data, const optim::Monitor& monitor);

}  // namespace lambdaplan::wireless
