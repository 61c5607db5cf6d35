// Where a few flows fill a lightpath, the relaxation says little about which of them fit together.
// The annealing kernel chooses their chains and the lightpaths at once.
#pragma once

#include "multilayer/editor.hpp"

namespace lambdaplan::multilayer {

/// All flows must be carried, each on single lightpaths that cost something and have no twin.
bool suits_flow_annealing(const Layer& layer);

/// Anneals a whole plan at the fibres' `prices`, for so many sweeps or until the run has spent
/// `until`. The editor's design must be empty, and gets the result as far as it fits on the fibres.
void anneal_flows(const Solution& start, Multipliers prices, double sweeps, double until,
                  Editor& editor, optim::Monitor& monitor);

}  // namespace lambdaplan::multilayer
