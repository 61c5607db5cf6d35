// Moves between host vectors and Thrust's device buffers, reusing the storage of both.
// Older Thrust dereferences the start of an empty range, so those are not copied.
#pragma once

#include <thrust/copy.h>
#include <thrust/device_malloc_allocator.h>
#include <thrust/device_vector.h>

#include <vector>

#include "kernels/cuda/runtime.cuh"

namespace lambdaplan::kernels::gpu {

/// Thrust's own reports every failure as a lack of host memory, and throws while it frees.
template <class T>
struct DeviceAllocator : thrust::device_malloc_allocator<T> {
  template <class Other>
  struct rebind {  // NOLINT(readability-identifier-naming): the standard's name
    using other = DeviceAllocator<Other>;  // NOLINT(readability-identifier-naming)
  };

  thrust::device_ptr<T> allocate(std::size_t count) {
    return thrust::device_ptr<T>(static_cast<T*>(allocate_bytes(count * sizeof(T))));
  }
  void deallocate(thrust::device_ptr<T> memory, std::size_t /*count*/) noexcept {
    release_bytes(memory.get());
  }
};

template <class T>
using Buffer = thrust::device_vector<T, DeviceAllocator<T>>;

template <class T>
T* raw(Buffer<T>& buffer) {
  return thrust::raw_pointer_cast(buffer.data());
}

template <class T>
void upload(const std::vector<T>& host, Buffer<T>& device) {
  device.resize(host.size());
  if (!host.empty()) thrust::copy(host.begin(), host.end(), device.begin());
}

template <class T>
void download(const Buffer<T>& device, std::vector<T>& host) {
  host.resize(device.size());
  if (!host.empty()) thrust::copy(device.begin(), device.end(), host.begin());
}

}  // namespace lambdaplan::kernels::gpu
