// Moves between host vectors and Thrust's device buffers, reusing the storage of both.
// Older Thrust dereferences the start of an empty range, so those are not copied.
#pragma once

#include <thrust/copy.h>
#include <thrust/device_vector.h>

#include <vector>

#include "kernels/cuda/runtime.cuh"

namespace lambdaplan::kernels::gpu {

template <class T>
using Buffer = thrust::device_vector<T>;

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
