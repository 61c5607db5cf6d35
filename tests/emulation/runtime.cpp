#include "kernels/cuda/runtime.cuh"

#include <algorithm>
#include <barrier>
#include <cstring>
#include <stdexcept>
#include <thread>
#include <vector>

namespace lambdaplan::kernels::gpu {
namespace {

constexpr int most_threads_in_a_block = 1024;
constexpr std::size_t most_shared_bytes = std::size_t{64} * 1024;  // Compute capability 7.5.

class Block {
 public:
  // Shared memory starts as NaNs, so that reading it unwritten spoils the result.
  Block(int threads, std::size_t shared_bytes)
      : memory_(shared_bytes, std::byte{0xff}), barrier_(threads, Tally{this}) {}

  void* memory() { return memory_.data(); }

  bool synchronise(bool vote) {
    if (vote) votes_.store(true, std::memory_order_relaxed);
    barrier_.arrive_and_wait();
    return outcome_;
  }

 private:
  struct Tally {
    Block* block;
    void operator()() const noexcept { block->outcome_ = block->votes_.exchange(false); }
  };

  std::vector<std::byte> memory_;
  std::atomic<bool> votes_{false};
  bool outcome_ = false;
  std::barrier<Tally> barrier_;
};

thread_local Block* current_block = nullptr;

/// Counts an operation, and returns the fault that it meets. A crash fails every operation.
test::Fault next_fault() {
  using test::DeviceFault;
  const test::Fault fault =
      --DeviceFault::operations_left < 0 ? DeviceFault::kind.load() : test::Fault::none;
  if (fault == test::Fault::crash) throw DeviceError("running a kernel: illegal memory access");
  return fault;
}

void counted_copy(void* to, const void* from, std::size_t bytes) {
  ++test::device_counts.waits;
  test::device_counts.bytes += static_cast<std::int64_t>(bytes);
  std::memcpy(to, from, bytes);
}

}  // namespace

int __syncthreads_or(bool predicate) { return current_block->synchronise(predicate) ? 1 : 0; }

void* block_memory() { return current_block->memory(); }

// Refuses more than 1 GiB at once, as a small device would.
void* allocate_bytes(std::size_t bytes) {
  if (next_fault() == test::Fault::no_memory || bytes > std::size_t{1} << 30U) {
    throw DeviceError("reserving memory on the device: out of memory");
  }
  return ::operator new(bytes);
}

void release_bytes(void* memory) noexcept { ::operator delete(memory); }

// Three resident blocks, so that small batches already make the kernels stride.
Device first_device() {
  return {"emulated", "CUDA sources on host threads", most_shared_bytes, 3, 2};
}

void copy_to_device(void* to, const void* from, std::size_t bytes) {
  next_fault();
  counted_copy(to, from, bytes);
}

void copy_to_host(void* to, const void* from, std::size_t bytes) {
  const test::Fault fault = next_fault();
  counted_copy(to, from, bytes);
  if (fault == test::Fault::wrong_results) std::memset(to, 0, bytes);
}

void sort_pairs(const int* keys, int* sorted_keys, const int* values, int* sorted_values, int count,
                Workspace& /*workspace*/) {
  ++test::device_counts.launches;
  std::vector<int> order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, {}, [&](int item) { return keys[item]; });
  for (int place = 0; place < count; ++place) {
    sorted_keys[place] = keys[order[place]];
    sorted_values[place] = values[order[place]];
  }
}

void run_grid(int grid, int block, std::size_t shared_bytes, const std::function<void()>& kernel) {
  if (grid < 1 || block < 1 || block > most_threads_in_a_block ||
      shared_bytes > most_shared_bytes) {
    throw std::runtime_error("invalid launch configuration");
  }
  next_fault();
  ++test::device_counts.launches;
  Block state(block, shared_bytes);
  std::vector<std::jthread> threads;
  threads.reserve(block);
  for (int thread = 0; thread < block; ++thread) {
    threads.emplace_back([&, thread] {
      current_block = &state;
      threadIdx.x = thread;
      blockDim.x = block;
      gridDim.x = grid;
      for (blockIdx.x = 0; blockIdx.x < gridDim.x; ++blockIdx.x) {
        kernel();
        state.synchronise(false);
      }
    });
  }
}

}  // namespace lambdaplan::kernels::gpu
