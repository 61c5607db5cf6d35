// The CUDA back end's kernels, for backend.cu.
#pragma once

#include <memory>

#include "kernels/cuda/device.hpp"
#include "kernels/shortest_paths.hpp"

namespace lambdaplan::kernels::gpu {

template <class Real>
std::unique_ptr<ShortestPaths<Real>> make_shortest_paths(const PathBatch& batch,
                                                         const Device& device);

}  // namespace lambdaplan::kernels::gpu
