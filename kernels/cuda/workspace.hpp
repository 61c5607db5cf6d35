#pragma once

#include <cstddef>
#include <utility>

namespace lambdaplan::kernels::gpu {

// The runtime defines these. The first throws DeviceError.
void* allocate_bytes(std::size_t bytes);
void release_bytes(void* memory) noexcept;

/// Device memory for passing use, which grows as it is needed.
class Workspace {
 public:
  Workspace() = default;
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() { release_bytes(memory_); }

  void* of(std::size_t bytes) {
    if (bytes > bytes_) {
      release_bytes(std::exchange(memory_, nullptr));
      bytes_ = 0;
      memory_ = allocate_bytes(2 * bytes);
      bytes_ = 2 * bytes;
    }
    return memory_;
  }

 private:
  void* memory_ = nullptr;
  std::size_t bytes_ = 0;
};

}  // namespace lambdaplan::kernels::gpu
