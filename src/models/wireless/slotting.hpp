// Schedules of a fixed number of equal slots.
#pragma once

#include <vector>

#include "models/wireless/pattern_search.hpp"
#include "models/wireless/timetable.hpp"

namespace lambdaplan::wireless {

/// Goes through the slots and improves each for the links that have the least airtime for their
/// load. Every slot must be valid, and have a list for each channel.
void balance_slots(const Data& data, const std::vector<double>& loads, std::vector<Pattern>& slots,
                   PatternSearch& search, int moves, const optim::Monitor& monitor);

/// The best routes for these slots. It has no paths if they leave some demand cut off.
Timetable route_on_slots(const Data& data, const std::vector<Pattern>& slots,
                         optim::Monitor& monitor);

}  // namespace lambdaplan::wireless
