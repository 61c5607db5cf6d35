// The vectorised core of the CPU kernel for dense paths.
#pragma once

namespace lambdaplan::kernels::cpu {

/// Offers each of `nodes` nodes the label (weights[node] + hop_cost) + base, and where that is
/// lower sets its `previous` to `tail`. Node numbers ride in floating-point lanes, beside the
/// labels.
void relax_row(const double* weights, int nodes, double base, double hop_cost, double tail,
               double* labels, double* previous);

}  // namespace lambdaplan::kernels::cpu
