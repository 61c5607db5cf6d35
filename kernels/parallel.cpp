#include "kernels/parallel.hpp"

#include <omp.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <mutex>

namespace lambdaplan::kernels {
namespace {

/// One parallel loop. ThreadSanitizer cannot see libgomp's fork and join, so `handover_` repeats
/// both orderings in a form that it can.
class Loop {
 public:
  Loop(int items, const std::function<void(int, int)>& body) : items_(items), body_(body) {
    handover_.store(0, std::memory_order_release);
  }

  void work(int worker) {
    handover_.load(std::memory_order_acquire);
    try {
      for (int item = take(); item < items_; item = take()) body_(item, worker);
    } catch (...) {
      const std::scoped_lock lock(failure_mutex_);
      failure_ = std::current_exception();
    }
    handover_.fetch_add(1, std::memory_order_release);
  }

  void finish() const {
    handover_.load(std::memory_order_acquire);
    if (failure_) std::rethrow_exception(failure_);
  }

 private:
  int take() { return next_item_.fetch_add(1, std::memory_order_relaxed); }

  int items_;
  const std::function<void(int, int)>& body_;
  std::atomic<int> next_item_{0};
  std::atomic<int> handover_;
  std::mutex failure_mutex_;
  std::exception_ptr failure_;
};

[[gnu::no_sanitize("thread"), gnu::noinline]] void fork_and_join(int threads, Loop& loop) {
#pragma omp parallel num_threads(threads) default(none) shared(loop)
  loop.work(omp_get_thread_num());
}

}  // namespace

void parallel_for(int threads, int items, const std::function<void(int, int)>& body) {
  if (threads <= 1 || items <= 1) {
    for (int item = 0; item < items; ++item) body(item, 0);
    return;
  }
  Loop loop(items, body);
  fork_and_join(threads, loop);
  loop.finish();
}

void parallel_ranges(int threads, int items, int range_size,
                     const std::function<void(int, int, int)>& body) {
  parallel_for(threads, (items + range_size - 1) / range_size, [&](int range, int worker) {
    body(range * range_size, std::min(items, (range + 1) * range_size), worker);
  });
}

int available_threads() { return std::max(1, omp_get_num_procs()); }

}  // namespace lambdaplan::kernels
