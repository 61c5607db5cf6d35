// A block for each query and a thread for each node, which pulls from the frontier.
#include <cmath>
#include <stdexcept>

#include "kernels/cuda/buffers.cuh"
#include "kernels/cuda/kernels.hpp"
#include "kernels/cuda/runtime.cuh"
#include "kernels/dense_answer.hpp"

namespace lambdaplan::kernels::gpu {
namespace {

constexpr double unreached = HUGE_VAL;
/// A label, a frontier label, an arrival cost and a predecessor.
constexpr std::size_t shared_bytes_per_node = 3 * sizeof(double) + sizeof(int);

struct GraphView {
  int nodes;
  int layers;
  const double* weight;
  const double* onward;
  const double* mix;
};

struct Search : GraphView {
  const Surcharge* surcharges;
  PathQuery query;
  double* label;
  /// Infinite off the frontier.
  double* frontier;
  double* arrival;
  int* previous;

  __device__ double entry(const double* tables, int index) const {
    return mixed(tables + index, static_cast<std::size_t>(nodes) * nodes, layers, mix);
  }

  __device__ double through(int tail, int head) const {
    const int arc = tail * nodes + head;
    int low = query.first_surcharge;
    for (int high = query.end_surcharge; low < high;) {
      const int middle = low + (high - low) / 2;
      if (surcharges[middle].arc < arc) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    const bool repriced = low < query.end_surcharge && surcharges[low].arc == arc;
    const double base = entry(weight, arc);
    return (repriced ? base + surcharges[low].amount : base) + query.hop_cost + frontier[tail];
  }

  /// A label that fell is stored negated until `advance` has seen it.
  __device__ void pull(int node) const {
    if (frontier[node] != unreached) arrival[node] = through(node, query.target);
    for (int tail = 0; tail < nodes; ++tail) {
      if (frontier[tail] == unreached) continue;
      const double offered = through(tail, node);
      if (offered < fabs(label[node])) {
        label[node] = -offered;
        previous[node] = tail;
      }
    }
  }

  __device__ bool advance(int node) const {
    const bool fell = std::signbit(label[node]);
    label[node] = fabs(label[node]);
    const bool spreads = fell && node != query.target &&
                         label[node] + entry(onward, query.target * nodes + node) < query.cutoff;
    frontier[node] = spreads ? label[node] : unreached;
    return spreads;
  }

  __device__ void run() const {
    const auto first = static_cast<int>(threadIdx.x);
    const auto step = static_cast<int>(blockDim.x);
    for (int node = first; node < nodes; node += step) {
      label[node] = frontier[node] = node == query.source ? 0 : unreached;
      arrival[node] = unreached;
    }
    for (bool spreading = true; __syncthreads_or(spreading) != 0;) {
      for (int node = first; node < nodes; node += step) pull(node);
      __syncthreads();
      spreading = false;
      for (int node = first; node < nodes; node += step) spreading |= advance(node);
    }
  }
};

__global__ void answer_queries(GraphView graph, const Surcharge* surcharges,
                               const PathQuery* queries, std::size_t count, PathAnswer* answers) {
  const int nodes = graph.nodes;
  auto* const label = shared_memory<double>();
  double* const frontier = label + nodes;
  double* const arrival = frontier + nodes;
  auto* const previous = reinterpret_cast<int*>(arrival + nodes);
  for (std::size_t index = blockIdx.x; index < count; index += gridDim.x) {
    Search search{graph, surcharges, queries[index], label, frontier, arrival, previous};
    if (graph.layers > 1) search.mix += index * graph.layers;
    search.run();
    if (threadIdx.x == 0) collect_paths(search.query, nodes, arrival, previous, answers[index]);
    __syncthreads();
  }
}

class CudaDensePaths final : public DensePaths {
 public:
  explicit CudaDensePaths(Device device) : device_(std::move(device)) {}

  void search(const DenseGraph& graph, const std::vector<PathQuery>& queries,
              const std::vector<Surcharge>& surcharges, std::vector<PathAnswer>& answers) override {
    // The 2,000 nodes that a solver accepts need 56,000 bytes, and every supported device has
    // 65,536.
    const std::size_t shared_bytes = shared_bytes_per_node * graph.nodes;
    if (shared_bytes > device_.shared_bytes) {
      throw std::length_error("too many nodes for shared memory");
    }
    upload(graph.weight, weight_);
    upload(graph.onward, onward_);
    upload(graph.mix, mix_);
    upload(queries, queries_);
    upload(surcharges, surcharges_);
    answers_.resize(queries.size());
    launch(answer_queries, device_.grid_for(queries.size()), block_for(graph.nodes), shared_bytes,
           GraphView{graph.nodes, graph.layers, raw(weight_), raw(onward_), raw(mix_)},
           raw(surcharges_), raw(queries_), queries.size(), raw(answers_));
    download(answers_, answers);
  }

 private:
  Device device_;
  Buffer<double> weight_;
  Buffer<double> onward_;
  Buffer<double> mix_;
  Buffer<PathQuery> queries_;
  Buffer<Surcharge> surcharges_;
  Buffer<PathAnswer> answers_;
};

}  // namespace

std::unique_ptr<DensePaths> make_dense_paths(const Device& device) {
  return std::make_unique<CudaDensePaths>(device);
}

}  // namespace lambdaplan::kernels::gpu
