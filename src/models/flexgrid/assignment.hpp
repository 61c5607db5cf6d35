// Slots for lightpaths whose routes are settled.
#pragma once

#include <optional>

#include "base/random.hpp"
#include "models/flexgrid/design.hpp"
#include "optical/spectrum.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::flexgrid {

/// On the first fibre of each link that has those slots free.
std::optional<OpticalPath> free_path(const Data& data, const Spectrum& spectrum,
                                     const Segment& segment, int first, int slots);

/// The lowest such path that starts at `from` or above, within the mode's range.
std::optional<OpticalPath> lowest_free_path(const Data& data, const Spectrum& spectrum,
                                            const Segment& segment, const Mode& mode, int from);

/// Puts a design without overlaps into an empty spectrum. Returns the number of its lightpaths.
int lay_design(const Data& data, Design design, Spectrum& spectrum);

/// Blocks services until none overlaps another or breaks `diverse`.
Design without_overlaps(const Data& data, Design design);

/// The same, but the assignment kernel first tries to find other slots for them.
/// `penalties` are what blocking each service costs.
Design assign_slots(const Data& data, Design design, const std::vector<double>& penalties,
                    Random& random, optim::Monitor& monitor);

}  // namespace lambdaplan::flexgrid
