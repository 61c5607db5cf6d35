// Lets a caller end a long kernel call early.
#pragma once

#include <atomic>
#include <functional>
#include <utility>

namespace lambdaplan::kernels {

/// The CPU asks between batches of work. A CUDA launch runs to its end.
class Interruptible {
 public:
  virtual ~Interruptible() = default;

  /// Any thread may call `is_late`.
  void give_up_when(std::function<bool()> is_late) { is_late_ = std::move(is_late); }

  /// From then on, no result of this kernel may be used.
  [[nodiscard]] bool gave_up() const { return gave_up_; }

 protected:
  bool gives_up() {
    if (!gave_up_ && is_late_ && is_late_()) gave_up_ = true;
    return gave_up_;
  }

 private:
  std::function<bool()> is_late_;
  std::atomic<bool> gave_up_{false};
};

}  // namespace lambdaplan::kernels
