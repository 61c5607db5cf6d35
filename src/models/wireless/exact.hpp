// Exact shares and routes, by HiGHS.
#pragma once

#include <optional>
#include <vector>

#include "models/wireless/flow_program.hpp"
#include "optim/linear_solver.hpp"

namespace lambdaplan::wireless {

/// The best use of a timetable's own paths and patterns. Empty if the solver finds none in time.
std::optional<Timetable> polish(const Data& data, Timetable timetable, Times times,
                                const optim::Monitor& monitor, const optim::LinearLimits& limits);

/// If the instance has few enough patterns to list them all, solves it over every pattern and every
/// path, which proves a bound too.
void solve_over_all_patterns(const Data& data, Incumbent& best, optim::Monitor& monitor);

}  // namespace lambdaplan::wireless
