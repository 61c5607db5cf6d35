// The CPU back end's kernels, for backend.cpp.
#pragma once

#include <memory>

#include "kernels/backend.hpp"

namespace lambdaplan::kernels::cpu {

template <class Real>
std::unique_ptr<ShortestPaths<Real>> make_shortest_paths(const PathBatch& batch, int threads);

std::unique_ptr<ConvexSweep> make_convex_sweep(const SlopeTables& tables, int threads);
std::unique_ptr<Interference> make_interference(const RadioNetwork& network, int threads);
std::unique_ptr<SparseProduct> make_sparse_product(const SparseMatrix& matrix, int threads);

}  // namespace lambdaplan::kernels::cpu
