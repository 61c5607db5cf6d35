// Every use of the CUDA runtime. The tests compile the .cu files a second time, for the host,
// against tests/emulation/kernels/cuda/runtime.cuh in place of this file.
#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <string>

#include "kernels/cuda/device.hpp"
#include "kernels/device_error.hpp"

namespace lambdaplan::kernels::gpu {

inline void check(cudaError_t status, const char* action) {
  if (status != cudaSuccess) {
    throw DeviceError(std::string(action) + ": " + cudaGetErrorString(status));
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
    throw DeviceError(name + " is older than the 7.5 that the kernels need");
  }
  // The current device is each thread's own, and worker threads start with the first.
  check(cudaSetDevice(0), "opening the CUDA device");
  return {"cuda", name, properties.sharedMemPerBlockOptin,
          properties.multiProcessorCount * properties.maxBlocksPerMultiProcessor};
}

inline void* allocate_bytes(std::size_t bytes) {
  void* memory = nullptr;
  const cudaError_t status = cudaMalloc(&memory, bytes);
  // The failure would otherwise show again at the next launch.
  if (status != cudaSuccess) cudaGetLastError();
  check(status, "reserving memory on the CUDA device");
  return memory;
}

/// After a fault this fails too, and must not hide the fault's own error.
inline void release_bytes(void* memory) noexcept { cudaFree(memory); }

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
