// The portable kernels, for the back end that they are compiled for.
#pragma once

#include <memory>

#include "kernels/backend.hpp"
#include "kernels/portable/machine.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {

std::unique_ptr<SparseProduct> make_sparse_product(const SparseMatrix& matrix,
                                                   const Platform& platform);
std::unique_ptr<ConvexSweep> make_convex_sweep(const SlopeTables& tables, const Platform& platform);
std::unique_ptr<FirstOrderLp> make_first_order_lp(const Platform& platform);
std::unique_ptr<Relaxation> make_relaxation(const TwoLayers& network, const Platform& platform);
std::unique_ptr<Assignment> make_assignment(const Platform& platform);
std::unique_ptr<Packing> make_packing(const Platform& platform);
std::unique_ptr<Annealing> make_annealing(const Platform& platform);
std::unique_ptr<Knapsacks> make_knapsacks(const Platform& platform);
std::unique_ptr<PatternAscent> make_pattern_ascent(const Platform& platform);
std::unique_ptr<HeaviestSets> make_heaviest_sets(const Platform& platform);
std::unique_ptr<RouteSearch> make_route_search(const TranslucentNetwork& network,
                                               const Platform& platform);
std::unique_ptr<Negotiation> make_negotiation(const Platform& platform);

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
