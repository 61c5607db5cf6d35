// Where a few flows fill a lightpath, the relaxation says little about which of them fit together.
// The annealing kernel chooses their chains and the lightpaths at once.
#pragma once

#include "base/random.hpp"
#include "kernels/annealing.hpp"
#include "multilayer/layer.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::multilayer {

/// Each commodity is one flow. `charges` are those of a lightpath, by pair. It makes so many
/// sweeps, or ends when the run has spent `until`.
kernels::FlowPlan anneal_flows(const Layer& layer, const Matrix<double>& charges,
                               const kernels::FlowPlan& start, double sweeps, double until,
                               Random& random, optim::Monitor& monitor);

}  // namespace lambdaplan::multilayer
