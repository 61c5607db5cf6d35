// A block for each tree and a thread for each node. Rounds of Bellman-Ford alternate between two
// arrays of distances, in shared memory when they fit.

#include <cmath>

#include "kernels/cuda/buffers.cuh"
#include "kernels/cuda/kernels.hpp"
#include "kernels/cuda/runtime.cuh"

namespace lambdaplan::kernels::gpu {
namespace {

using LoadSteps = unsigned long long;  // The type that atomicAdd takes.

constexpr int pending = -2;

struct BatchView {
  int nodes;
  int arcs;
  int planes;
  int trees;
  const int* sources;
  const int* first_in;
  const int* slot_arc;
  const int* slot_tail;
  const int* arc_tail;
};

/// One tree, as the threads of its block see it.
template <class Real>
struct Tree {
  const BatchView& batch;
  int source;
  const Real* weights;
  Real* distance;
  Real* spare;

  __device__ static int first_node() { return static_cast<int>(threadIdx.x); }
  __device__ static int node_step() { return static_cast<int>(blockDim.x); }

  __device__ Real through(int slot) const {
    return distance[batch.slot_tail[slot]] + weights[batch.slot_arc[slot]];
  }

  __device__ void find_distances() {
    for (int node = first_node(); node < batch.nodes; node += node_step()) {
      distance[node] = node == source ? Real{0} : Real{INFINITY};
    }
    __syncthreads();
    bool changed = false;
    do {
      changed = false;
      for (int node = first_node(); node < batch.nodes; node += node_step()) {
        Real best = distance[node];
        for (int slot = batch.first_in[node]; slot < batch.first_in[node + 1]; ++slot) {
          const Real candidate = through(slot);
          if (candidate < best) best = candidate;
        }
        changed |= best < distance[node];
        spare[node] = best;
      }
      Real* const previous = distance;
      distance = spare;
      spare = previous;
    } while (__syncthreads_or(changed) != 0);
  }

  template <class Qualifies>
  __device__ int lowest_tight_arc(int node, Qualifies qualifies) const {
    for (int slot = batch.first_in[node]; slot < batch.first_in[node + 1]; ++slot) {
      if (through(slot) == distance[node] && qualifies(batch.slot_tail[slot])) {
        return batch.slot_arc[slot];
      }
    }
    return pending;
  }

  __device__ void find_predecessors(int* predecessor) {
    for (int node = first_node(); node < batch.nodes; node += node_step()) {
      const auto nearer = [&](int tail) { return distance[tail] < distance[node]; };
      const bool rootless = node == source || distance[node] == Real{INFINITY};
      predecessor[node] = rootless ? no_arc : lowest_tight_arc(node, nearer);
    }
    const auto settled_earlier = [&](int tail) { return spare[tail] != 0; };
    while (publish_settled(predecessor)) {
      for (int node = first_node(); node < batch.nodes; node += node_step()) {
        if (predecessor[node] == pending) {
          predecessor[node] = lowest_tight_arc(node, settled_earlier);
        }
      }
      __syncthreads();
    }
  }

  /// Marks the settled nodes in `spare`, and says whether any node still waits.
  __device__ bool publish_settled(const int* predecessor) {
    bool waiting = false;
    for (int node = first_node(); node < batch.nodes; node += node_step()) {
      spare[node] = predecessor[node] == pending ? Real{0} : Real{1};
      waiting |= predecessor[node] == pending;
    }
    return __syncthreads_or(waiting) != 0;
  }
};

template <class Real>
__global__ void grow_trees(BatchView batch, const Real* weights, Real* overflow, Real* distances,
                           int* predecessors) {
  const std::size_t nodes = batch.nodes;
  Real* const memory =
      overflow == nullptr ? shared_memory<Real>() : overflow + 2 * nodes * blockIdx.x;
  for (std::size_t index = blockIdx.x; index < static_cast<std::size_t>(batch.trees);
       index += gridDim.x) {
    Tree<Real> tree{batch, batch.sources[index / batch.planes],
                    weights + index % batch.planes * batch.arcs, memory, memory + nodes};
    tree.find_distances();
    for (std::size_t node = threadIdx.x; node < nodes; node += blockDim.x) {
      distances[index * nodes + node] = tree.distance[node];
    }
    if (predecessors != nullptr) tree.find_predecessors(predecessors + index * nodes);
    __syncthreads();
  }
}

template <class Real>
__global__ void pick_nearest_planes(BatchView batch, const Real* distances,
                                    Nearest<Real>* nearest) {
  const std::size_t nodes = batch.nodes;
  const std::size_t sources = batch.trees / batch.planes;
  for (std::size_t source = blockIdx.x; source < sources; source += gridDim.x) {
    for (std::size_t node = threadIdx.x; node < nodes; node += blockDim.x) {
      Nearest<Real> best{Real{INFINITY}, 0};
      for (int plane = 0; plane < batch.planes; ++plane) {
        const Real candidate = distances[(source * batch.planes + plane) * nodes + node];
        if (candidate < best.distance) best = {candidate, plane};
      }
      nearest[source * nodes + node] = best;
    }
  }
}

__global__ void load_trees(BatchView batch, const int* predecessors, const Shipment* shipments,
                           std::size_t count, double quantum, LoadSteps* loads) {
  const std::size_t block = blockDim.x;
  for (std::size_t index = blockIdx.x * block + threadIdx.x; index < count;
       index += gridDim.x * block) {
    const Shipment shipment = shipments[index];
    const std::size_t tree = shipment.tree;
    const int* const predecessor = predecessors + tree * batch.nodes;
    LoadSteps* const plane_loads = loads + tree % batch.planes * batch.arcs;
    const auto steps = static_cast<LoadSteps>(llrint(shipment.amount / quantum));
    for (int arc = predecessor[shipment.target]; arc != no_arc;
         arc = predecessor[batch.arc_tail[arc]]) {
      atomicAdd(plane_loads + arc, steps);
    }
  }
}

template <class Real>
class CudaShortestPaths final : public ShortestPaths<Real> {
 public:
  CudaShortestPaths(const PathBatch& batch, const Device& device)
      : device_(device),
        grid_(device.grid_for(batch.trees())),
        shared_bytes_(2 * sizeof(Real) * batch.graph.nodes) {
    distances_.resize(static_cast<std::size_t>(batch.trees()) * batch.graph.nodes);
    const Adjacency incoming = Adjacency::incoming(batch.graph);
    sources_.upload(batch.sources);
    first_in_.upload(incoming.first);
    slot_arc_.upload(incoming.arc);
    slot_tail_.upload(incoming.neighbour);
    arc_tail_.upload(batch.graph.tail);
    batch_ = {batch.graph.nodes, batch.graph.arcs(), batch.planes,
              batch.trees(),     sources_.data(),    first_in_.data(),
              slot_arc_.data(),  slot_tail_.data(),  arc_tail_.data()};
    if (shared_bytes_ > device.shared_bytes) {
      overflow_.resize(shared_bytes_ / sizeof(Real) * grid_);
      shared_bytes_ = 0;
    }
  }

  void search(const std::vector<Real>& weights, Want want) override {
    weights_.upload(weights);
    host_distances_.clear();
    host_predecessors_.clear();
    if (want == Want::predecessors) predecessors_.resize(distances_.size());
    launch(grow_trees<Real>, grid_, block_for(batch_.nodes), shared_bytes_, batch_, weights_.data(),
           overflow_.data(), distances_.data(),
           want == Want::predecessors ? predecessors_.data() : nullptr);
  }

  TreeTable<Real> distances() override {
    if (host_distances_.empty()) distances_.download(host_distances_);
    return {host_distances_.data(), batch_.nodes, 1};
  }

  TreeTable<int> predecessors() override {
    if (host_predecessors_.empty()) predecessors_.download(host_predecessors_);
    return {host_predecessors_.data(), batch_.nodes, 1};
  }

  void nearest_planes(std::vector<Nearest<Real>>& nearest) override {
    nearest_.resize(sources_.size() * batch_.nodes);
    enqueue(pick_nearest_planes<Real>, device_.grid_for(sources_.size()), block_for(batch_.nodes),
            0, batch_, distances_.data(), nearest_.data());
    nearest_.download(nearest);
  }

  void tree_loads(const std::vector<Shipment>& shipments, std::vector<double>& loads) override {
    const double quantum = load_quantum(shipments);
    const int block = block_for(shipments.size());
    shipments_.upload(shipments);
    host_load_steps_.assign(static_cast<std::size_t>(batch_.planes) * batch_.arcs, 0);
    load_steps_.upload(host_load_steps_);
    enqueue(load_trees, device_.grid_for((shipments.size() + block - 1) / block), block, 0, batch_,
            predecessors_.data(), shipments_.data(), shipments.size(), quantum, load_steps_.data());
    load_steps_.download(host_load_steps_);
    loads.clear();
    for (const LoadSteps steps : host_load_steps_) {
      loads.push_back(static_cast<double>(steps) * quantum);
    }
  }

 private:
  Device device_;
  int grid_;
  std::size_t shared_bytes_;
  BatchView batch_{};
  Buffer<int> sources_;
  Buffer<int> first_in_;
  Buffer<int> slot_arc_;
  Buffer<int> slot_tail_;
  Buffer<int> arc_tail_;
  Buffer<Real> weights_;
  Buffer<Real> overflow_;
  Buffer<Real> distances_;
  Buffer<int> predecessors_;
  Buffer<Nearest<Real>> nearest_;
  Buffer<Shipment> shipments_;
  Buffer<LoadSteps> load_steps_;
  std::vector<Real> host_distances_;
  std::vector<int> host_predecessors_;
  std::vector<LoadSteps> host_load_steps_;
};

}  // namespace

template <class Real>
std::unique_ptr<ShortestPaths<Real>> make_shortest_paths(const PathBatch& batch,
                                                         const Device& device) {
  return std::make_unique<CudaShortestPaths<Real>>(batch, device);
}

template std::unique_ptr<ShortestPaths<float>> make_shortest_paths(const PathBatch&, const Device&);
template std::unique_ptr<ShortestPaths<double>> make_shortest_paths(const PathBatch&,
                                                                    const Device&);

}  // namespace lambdaplan::kernels::gpu
