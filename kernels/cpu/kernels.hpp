// The CPU back end's kernels, for backend.cpp.
#pragma once

#include <memory>

#include "kernels/backend.hpp"

namespace lambdaplan::kernels::cpu {

template <class Real>
std::unique_ptr<ShortestPaths<Real>> make_shortest_paths(const PathBatch& batch, int threads);

std::unique_ptr<Interference> make_interference(const RadioNetwork& network, int threads);

}  // namespace lambdaplan::kernels::cpu
