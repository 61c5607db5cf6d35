// The CUDA back end's kernels, for backend.cu.
#pragma once

#include <memory>

#include "kernels/backend.hpp"
#include "kernels/cuda/device.hpp"

namespace lambdaplan::kernels::gpu {

template <class Real>
std::unique_ptr<ShortestPaths<Real>> make_shortest_paths(const PathBatch& batch,
                                                         const Device& device);

std::unique_ptr<Interference> make_interference(const RadioNetwork& network, const Device& device);

}  // namespace lambdaplan::kernels::gpu
