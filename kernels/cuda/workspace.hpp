#pragma once

#include <cstddef>
#include <utility>

namespace lambdaplan::kernels::gpu {

// The runtime defines these. The first throws DeviceError.
void* allocate_bytes(std::size_t bytes);
void release_bytes(void* memory) noexcept;

/// Device memory that grows as it is needed, and then loses its contents.
class Workspace {
 public:
  Workspace() = default;
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace() { release_bytes(memory_); }

  void* of(std::size_t bytes) {
    if (bytes > bytes_) {
      const std::size_t room = bytes_ == 0 ? bytes : bytes + bytes / 4;
      release_bytes(std::exchange(memory_, nullptr));
      bytes_ = 0;
      memory_ = allocate_bytes(room);
      bytes_ = room;
    }
    return memory_;
  }

 private:
  void* memory_ = nullptr;
  std::size_t bytes_ = 0;
};

}  // namespace lambdaplan::kernels::gpu
