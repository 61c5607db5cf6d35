// How CUDA runs the steps of the portable kernels. Launches queue up, and only a read waits.
#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>

#include "kernels/cuda/runtime.cuh"
#include "kernels/portable/span.hpp"
#include "kernels/workers.hpp"

namespace lambdaplan::kernels::gpu {

struct Platform {
  Device device;
  Workers workers;
};

__device__ inline void add_to(int& total, int change) { atomicAdd(&total, change); }

__device__ inline void add_to(long long& total, long long change) {
  atomicAdd(reinterpret_cast<unsigned long long*>(&total), static_cast<unsigned long long>(change));
}

__device__ inline void raise_to(int& most, int value) { atomicMax(&most, value); }

template <class Body>
__device__ void side_by_side(int count, const Body& body) {
  for (int index = 0; index < count; ++index) body(index);
}

/// One lane of a slice. The threads of a warp read whole slices, so their loads coalesce.
struct Lanes {
  using Real = float;
  using Whole = int;
  using Wide = double;

  static constexpr int width = 1;
  [[nodiscard]] __device__ int first() const { return lane; }

  [[nodiscard]] __device__ int index() const { return lane; }

  template <class T>
  [[nodiscard]] __device__ T load(const T& first) const {
    return (&first)[lane];
  }

  template <class T>
  __device__ void store(T& first, T value) const {
    (&first)[lane] = value;
  }

  template <class T>
  [[nodiscard]] __device__ T gather(const T* table, const int& first_index) const {
    return table[load(first_index)];
  }

  [[nodiscard]] __device__ static bool any(bool mask) { return mask; }

  int lane;
};

/// A block. Each call starts and ends with a barrier, so that members may read what they like
/// between calls.
struct Team {
  using Key = unsigned long long;

  template <class Body>
  __device__ void each(int count, const Body& body) const {
    __syncthreads();
    for (int index = static_cast<int>(threadIdx.x); index < count;
         index += static_cast<int>(blockDim.x)) {
      body(index);
    }
    __syncthreads();
  }

  template <class Body>
  __device__ void once(const Body& body) const {
    each(1, [&](int /*only*/) { body(); });
  }

  /// Floats without a sign are ordered as their bits are.
  template <class Value>
  [[nodiscard]] __device__ Least least(int count, float below, const Value& value) const {
    const Key bar = Key{static_cast<unsigned>(bits_of(below))} << 32U;
    once([&] { *lowest = bar; });
    each(static_cast<int>(blockDim.x), [&](int first) {
      Key own = bar;
      for (int index = first; index < count; index += static_cast<int>(blockDim.x)) {
        own = std::min(own, Key{static_cast<unsigned>(bits_of(value(index)))} << 32U | index);
      }
      if (own < bar) atomicMin(lowest, own);
    });
    if (*lowest == bar) return {below, none};
    const auto index = static_cast<int>(*lowest & 0xFFFFFFFFU);
    return {value(index), index};
  }

  Key* lowest;
  float* scratch;
};

template <class Body>
__device__ void over_grid(int count, const Body& body) {
  for (auto index = static_cast<int>(blockIdx.x * blockDim.x + threadIdx.x); index < count;
       index += static_cast<int>(gridDim.x * blockDim.x)) {
    body(index);
  }
}

template <auto step, class... Arguments>
__global__ void run_each(int items, Arguments... arguments) {
  over_grid(items, [&](int item) { step(item, arguments...); });
}

template <auto step, class... Arguments>
__global__ void run_slices(int slices, Arguments... arguments) {
  over_grid(slices * lane_count,
            [&](int lane) { step(Lanes{lane % lane_count}, lane / lane_count, arguments...); });
}

template <auto step, class... Arguments>
__global__ void run_teams(int items, Arguments... arguments) {
  auto* const lowest = shared_memory<Team::Key>();
  for (auto item = static_cast<int>(blockIdx.x); item < items;
       item += static_cast<int>(gridDim.x)) {
    step(Team{lowest, reinterpret_cast<float*>(lowest + 1)}, item, arguments...);
  }
}

__device__ inline void number_item(int item, const Span<int>& order) { order[item] = item; }

__device__ inline void find_first(int key, const Span<int>& sorted, const Span<int>& first) {
  int low = 0;
  for (int high = sorted.size; low < high;) {
    const int middle = low + (high - low) / 2;
    if (sorted[middle] < key) {
      low = middle + 1;
    } else {
      high = middle;
    }
  }
  first[key] = low;
}

class Processor {
 public:
  explicit Processor(Platform platform) : platform_(std::move(platform)) {}

  template <auto step, class... Arguments>
  void each(int items, const Arguments&... arguments) {
    start(run_each<step, Arguments...>, blocks_for(items), 0, items, arguments...);
  }

  template <auto step, class... Arguments>
  void long_each(int items, const Arguments&... arguments) {
    each<step>(items, arguments...);
  }

  template <auto step, class... Arguments>
  void slices(int count, const Arguments&... arguments) {
    start(run_slices<step, Arguments...>, blocks_for(count * lane_count), 0, count, arguments...);
  }

  template <auto step, class... Arguments>
  void long_slices(int count, const Arguments&... arguments) {
    slices<step>(count, arguments...);
  }

  template <auto step, class... Arguments>
  void teams(int items, int scratch_size, const Arguments&... arguments) {
    start(run_teams<step, Arguments...>, items, sizeof(Team::Key) + sizeof(float) * scratch_size,
          items, arguments...);
  }

 protected:
  static void* allocate(std::size_t bytes) { return allocate_bytes(bytes); }
  static void release(void* memory) { release_bytes(memory); }
  static void copy_in(void* to, const void* from, std::size_t bytes) {
    copy_to_device(to, from, bytes);
  }
  static void copy_out(void* to, const void* from, std::size_t bytes) {
    copy_to_host(to, from, bytes);
  }

  template <class T>
  void prefix_sums(Span<T> counts) {
    exclusive_sums(counts.data, counts.size, library_room_);
  }

  void sort_by_key(Span<int> keys, Span<int> first, Span<int> order) {
    int* const room = static_cast<int*>(sort_room_.of(2 * sizeof(int) * keys.size));
    const Span<int> items{room, keys.size};
    const Span<int> sorted{room + keys.size, keys.size};
    each<number_item>(items.size, items);
    if (keys.size > 0) {
      sort_pairs(keys.data, sorted.data, items.data, order.data, keys.size, library_room_);
    }
    each<find_first>(first.size, sorted, first);
  }

 private:
  [[nodiscard]] int blocks_for(int threads) const {
    return (threads + platform_.device.team_size - 1) / platform_.device.team_size;
  }

  template <class Kernel, class... Arguments>
  void start(Kernel kernel, int blocks, std::size_t shared_bytes, const Arguments&... arguments) {
    if (platform_.workers.is_late && platform_.workers.is_late()) throw GaveUp();
    if (blocks == 0) return;
    enqueue(kernel, platform_.device.grid_for(blocks), platform_.device.team_size, shared_bytes,
            arguments...);
  }

  Platform platform_;
  Workspace library_room_;
  Workspace sort_room_;
};

}  // namespace lambdaplan::kernels::gpu
