// Every use of the CUDA runtime. The tests compile the .cu files a second time, for the host,
// against tests/emulation/kernels/cuda/runtime.cuh in place of this file.
#pragma once

#include <cuda_runtime.h>

#include <cstddef>
#include <string>

// GCC raises a false alarm within CUB.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#include <cub/device/device_radix_sort.cuh>
#include <cub/device/device_scan.cuh>
#pragma GCC diagnostic pop

#include "kernels/cuda/device.hpp"
#include "kernels/cuda/workspace.hpp"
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
          properties.multiProcessorCount * properties.maxBlocksPerMultiProcessor,
          2 * properties.warpSize};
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

/// Starts a kernel after those before it. A fault shows at the next wait.
template <class... Parameters, class... Arguments>
void enqueue(void (*kernel)(Parameters...), int grid, int block, std::size_t shared_bytes,
             Arguments... arguments) {
  if (shared_bytes > shared_bytes_without_opt_in) {
    check(cudaFuncSetAttribute(kernel, cudaFuncAttributeMaxDynamicSharedMemorySize,
                               static_cast<int>(shared_bytes)),
          "reserving shared memory");
  }
  kernel<<<grid, block, shared_bytes>>>(arguments...);
  check(cudaGetLastError(), "starting a CUDA kernel");
}

/// Runs a kernel to its end, so that a fault is reported here and timers see the whole cost.
template <class Kernel, class... Arguments>
void launch(Kernel kernel, int grid, int block, std::size_t shared_bytes, Arguments... arguments) {
  enqueue(kernel, grid, block, shared_bytes, arguments...);
  check(cudaDeviceSynchronize(), "running a CUDA kernel");
}

inline void copy_to_device(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpy(to, from, bytes, cudaMemcpyHostToDevice), "copying to the CUDA device");
}

inline void copy_to_host(void* to, const void* from, std::size_t bytes) {
  check(cudaMemcpy(to, from, bytes, cudaMemcpyDeviceToHost), "running a CUDA kernel");
}

/// CUB's calls first say how much memory they need.
template <class Call>
void with_workspace(Workspace& workspace, const Call& call) {
  std::size_t bytes = 0;
  check(call(nullptr, bytes), "starting a CUDA kernel");
  check(call(workspace.of(bytes), bytes), "starting a CUDA kernel");
}

struct Plus {
  template <class T>
  __host__ __device__ T operator()(const T& first, const T& second) const {
    return first + second;
  }
};

template <class T>
void exclusive_sums(T* values, int count, Workspace& workspace) {
  with_workspace(workspace, [&](void* memory, std::size_t& bytes) {
    return cub::DeviceScan::ExclusiveScan(memory, bytes, values, values, Plus{}, T{}, count);
  });
}

/// Stable.
inline void sort_pairs(const int* keys, int* sorted_keys, const int* values, int* sorted_values,
                       int count, Workspace& workspace) {
  with_workspace(workspace, [&](void* memory, std::size_t& bytes) {
    return cub::DeviceRadixSort::SortPairs(memory, bytes, keys, sorted_keys, values, sorted_values,
                                           count);
  });
}

}  // namespace lambdaplan::kernels::gpu
