#include "kernels/self_check.hpp"

#include <algorithm>

namespace lambdaplan::kernels {
namespace {

constexpr int nodes = 11;
constexpr int planes = 3;

/// On a two-way ring whose arcs all weigh p on plane p, the distance is p times the hops.
bool shortest_paths_agree(const Backend& backend) {
  Digraph ring{nodes, {}, {}};
  for (int node = 0; node < nodes; ++node) {
    ring.add_arc(node, (node + 1) % nodes);
    ring.add_arc((node + 1) % nodes, node);
  }
  std::vector<float> weights;
  for (int plane = 0; plane < planes; ++plane) {
    weights.insert(weights.end(), ring.arcs(), static_cast<float>(plane));
  }
  const PathBatch batch = PathBatch::from_every_node(ring, planes);
  const auto checked = backend.shortest_paths<float>(batch, 2);
  const auto trusted = cpu_backend()->shortest_paths<float>(batch, 1);
  checked->search(weights, Want::predecessors);
  trusted->search(weights, Want::predecessors);
  const auto distance = checked->distances();
  const auto predecessor = checked->predecessors();
  for (int tree = 0; tree < batch.trees(); ++tree) {
    for (int node = 0; node < nodes; ++node) {
      const int ahead = (node - tree / planes + nodes) % nodes;
      const auto expected = static_cast<float>(tree % planes * std::min(ahead, nodes - ahead));
      if (distance(tree, node) != expected ||
          predecessor(tree, node) != trusted->predecessors()(tree, node)) {
        return false;
      }
    }
  }
  return true;
}

}  // namespace

std::string self_check(const Backend& backend) {
  if (!shortest_paths_agree(backend)) return "the shortest paths are wrong";
  return "";
}

}  // namespace lambdaplan::kernels
