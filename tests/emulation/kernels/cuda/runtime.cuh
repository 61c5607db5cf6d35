// Takes the place of kernels/cuda/runtime.cuh when the .cu files are compiled for the host. The
// threads of a block are real threads, so ThreadSanitizer sees a missing __syncthreads.
#pragma once

#include <atomic>
#include <cstddef>
#include <functional>
#include <numeric>

#include "kernels/cuda/device.hpp"
#include "kernels/cuda/workspace.hpp"
#include "kernels/device_error.hpp"
#include "tests/emulation/counters.hpp"

// The names below are CUDA's.
#undef __global__
#undef __device__
#define __global__
#define __device__

namespace lambdaplan::kernels::gpu {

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

template <class T, class Order>
void keep_first(T* address, T value, Order comes_first) {
  std::atomic_ref<T> kept(*address);
  T seen = kept.load(std::memory_order_relaxed);
  while (comes_first(value, seen) &&
         !kept.compare_exchange_weak(seen, value, std::memory_order_relaxed)) {
  }
}

template <class T>
void atomicMin(T* address, T value) {
  keep_first(address, value, std::less());
}

template <class T>
void atomicMax(T* address, T value) {
  keep_first(address, value, std::greater());
}

Device first_device();

void copy_to_device(void* to, const void* from, std::size_t bytes);
void copy_to_host(void* to, const void* from, std::size_t bytes);

template <class T>
void exclusive_sums(T* values, int count, Workspace& /*workspace*/) {
  ++test::device_counts.launches;
  std::exclusive_scan(values, values + count, values, T{});
}

void sort_pairs(const int* keys, int* sorted_keys, const int* values, int* sorted_values, int count,
                Workspace& workspace);

void* block_memory();

template <class T>
T* shared_memory() {
  return static_cast<T*>(block_memory());
}

/// Throws if a device would refuse the launch.
void run_grid(int grid, int block, std::size_t shared_bytes, const std::function<void()>& kernel);

template <class... Parameters, class... Arguments>
void enqueue(void (*kernel)(Parameters...), int grid, int block, std::size_t shared_bytes,
             Arguments... arguments) {
  run_grid(grid, block, shared_bytes, [&] { kernel(arguments...); });
}

template <class Kernel, class... Arguments>
void launch(Kernel kernel, int grid, int block, std::size_t shared_bytes, Arguments... arguments) {
  enqueue(kernel, grid, block, shared_bytes, arguments...);
  ++test::device_counts.waits;
}

}  // namespace lambdaplan::kernels::gpu
