// Arrays on the device, and moves between them and host vectors that reuse the storage of both.
#pragma once

#include <vector>

#include "kernels/cuda/runtime.cuh"

namespace lambdaplan::kernels::gpu {

template <class T>
class Buffer {
 public:
  /// The contents are lost.
  void resize(std::size_t size) {
    data_ = static_cast<T*>(memory_.of(sizeof(T) * size));
    size_ = size;
  }

  [[nodiscard]] std::size_t size() const { return size_; }
  /// Null until the buffer has had a size.
  [[nodiscard]] T* data() const { return data_; }

  void upload(const std::vector<T>& host) {
    resize(host.size());
    if (size_ > 0) copy_to_device(data_, host.data(), sizeof(T) * size_);
  }

  void download(std::vector<T>& host) const {
    host.resize(size_);
    if (size_ > 0) copy_to_host(host.data(), data_, sizeof(T) * size_);
  }

 private:
  Workspace memory_;
  T* data_ = nullptr;
  std::size_t size_ = 0;
};

}  // namespace lambdaplan::kernels::gpu
