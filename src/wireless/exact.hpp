// The linear and integer programs that go to HiGHS.
#pragma once

#include <optional>
#include <vector>

#include "optim/linear_solver.hpp"
#include "wireless/timetable.hpp"

namespace lambdaplan::wireless {

enum class Times : std::uint8_t { free, whole_slots, as_given };

/// The best use of a timetable's own paths and patterns. Empty if the solver finds none in time.
std::optional<Timetable> polish(const Data& data, Timetable timetable, Times times,
                                const optim::Monitor& monitor, const optim::LinearLimits& limits);

/// If the instance has few enough patterns to list them all, solves it over every pattern and every
/// path, which proves a bound too.
void solve_over_all_patterns(const Data& data, Incumbent& best, optim::Monitor& monitor);

/// Problem I of Huang's thesis, with a binary for each link, channel and slot.
optim::LinearModel slotted_model(const Data& data);

}  // namespace lambdaplan::wireless
