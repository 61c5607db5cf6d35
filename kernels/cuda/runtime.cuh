// Every use of the CUDA runtime. The tests compile the .cu files a second time, for the host,
// against tests/emulation/kernels/cuda/runtime.cuh in place of this file.
#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <stdexcept>
#include <string>

#include "kernels/cuda/device.hpp"

namespace lambdaplan::kernels::gpu {

inline void check(cudaError_t status, const char* action) {
  if (status != cudaSuccess) {
    throw std::runtime_error(std::string(action) + ": " + cudaGetErrorString(status));
  }
}

/// Throws if there is no usable device.
inline Device first_device() {
  int count = 0;
  check(cudaGetDeviceCount(&count), "no CUDA device");
  cudaDeviceProp properties{};
  check(cudaGetDeviceProperties(&properties, 0), "no CUDA device");
  const std::string name = std::string(properties.name) + ", compute capability " +
                           std::to_string(properties.major) + "." +
                           std::to_string(properties.minor);
  if (properties.major * 10 + properties.minor < 75) {
    throw std::runtime_error(name + " is older than the 7.5 that the kernels need");
  }
  return {"cuda", name, properties.sharedMemPerBlockOptin,
          properties.multiProcessorCount * properties.maxBlocksPerMultiProcessor};
}

/// The `shared_bytes` that `launch` gave this block.
template <class T>
__device__ T* shared_memory() {
  extern __shared__ __align__(16) unsigned char block_memory[];
  return reinterpret_cast<T*>(block_memory);
}

/// Runs a kernel to its end, so that a fault is reported here and timers see the whole cost.
template <class... Parameters, class... Arguments>
void launch(void (*kernel)(Parameters...), int grid, int block, std::size_t shared_bytes,
            Arguments... arguments) {
  if (shared_bytes > shared_bytes_without_opt_in) {
    check(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                               static_cast<int>(shared_bytes)),
          "reserving shared memory");
  }
  kernel<<<grid, block, shared_bytes>>>(arguments...);
  check(cudaGetLastError(), "starting a CUDA kernel");
  check(cudaDeviceSynchronize(), "running a CUDA kernel");
}

}  // namespace lambdaplan::kernels::gpu
