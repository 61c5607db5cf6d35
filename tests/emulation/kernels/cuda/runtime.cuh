// Takes the place of kernels/cuda/runtime.cuh when the .cu files are compiled for the host. The
// threads of a block are real threads, so ThreadSanitizer sees a missing __syncthreads.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>

#include "kernels/cuda/device.hpp"
#include "kernels/device_error.hpp"

// The names below are CUDA's.
#undef __global__
#undef __device__
#define __global__
#define __device__

namespace emulated::thrust {}

namespace lambdaplan::kernels::gpu {

namespace thrust = ::emulated::thrust;

struct Coordinate {
  unsigned x = 0;
};

inline thread_local Coordinate threadIdx;
inline thread_local Coordinate blockIdx;
inline thread_local Coordinate blockDim;
inline thread_local Coordinate gridDim;

int __syncthreads_or(bool predicate);
inline void __syncthreads() { __syncthreads_or(false); }

template <class T>
T atomicAdd(T* address, T value) {
  return std::atomic_ref<T>(*address).fetch_add(value, std::memory_order_relaxed);
}

Device first_device();

/// Throws beyond 1 GiB at once, as a small device would.
void* allocate_bytes(std::size_t bytes);
void release_bytes(void* memory) noexcept;

void* block_memory();

template <class T>
T* shared_memory() {
  return static_cast<T*>(block_memory());
}

/// Throws if a device would refuse the launch.
void run_grid(int grid, int block, std::size_t shared_bytes, const std::function<void()>& kernel);

template <class... Parameters, class... Arguments>
void launch(void (*kernel)(Parameters...), int grid, int block, std::size_t shared_bytes,
            Arguments... arguments) {
  run_grid(grid, block, shared_bytes, [&] { kernel(arguments...); });
}

}  // namespace lambdaplan::kernels::gpu
