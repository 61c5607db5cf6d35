// The CPU back end's kernels, for backend.cpp.
#pragma once

#include <memory>

#include "kernels/shortest_paths.hpp"

namespace lambdaplan::kernels::cpu {

template <class Real>
std::unique_ptr<ShortestPaths<Real>> make_shortest_paths(const PathBatch& batch, int threads);

}  // namespace lambdaplan::kernels::cpu
