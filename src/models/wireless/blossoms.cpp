#include "models/wireless/blossoms.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

#include "graph/cut_tree.hpp"

namespace lambdaplan::wireless {
namespace {

/// F takes the edges that are more than half full, and if the parity is wrong, the edge of odd
/// limit that is nearest to half full changes sides.
std::optional<Blossom> best_blossom(const std::vector<bool>& inside,
                                    const std::vector<int>& degrees,
                                    const std::vector<MatchingEdge>& edges) {
  int total = 0;
  for (std::size_t node = 0; node < degrees.size(); ++node) {
    total += inside[node] ? degrees[node] : 0;
  }
  std::vector<bool> counted(edges.size());
  std::optional<std::size_t> flip;
  const auto flip_cost = [&](std::size_t index) {
    return std::abs(edges[index].limit - 2 * edges[index].value);
  };
  for (std::size_t index = 0; index < edges.size(); ++index) {
    const MatchingEdge& edge = edges[index];
    if (inside[edge.first] == inside[edge.second]) {
      counted[index] = inside[edge.first];
      continue;
    }
    counted[index] = 2 * edge.value > edge.limit;
    total += counted[index] ? edge.limit : 0;
    if (edge.limit % 2 == 1 && (!flip || flip_cost(index) < flip_cost(*flip))) flip = index;
  }
  if (total % 2 == 0) {
    if (!flip) return std::nullopt;
    total += counted[*flip] ? -edges[*flip].limit : edges[*flip].limit;
    counted[*flip] = !counted[*flip];
  }
  Blossom blossom{{}, {}, total / 2, 0};
  for (int node = 0; node < std::ssize(degrees); ++node) {
    if (inside[node]) blossom.nodes.push_back(node);
  }
  blossom.violation = -blossom.limit;
  for (int index = 0; index < std::ssize(edges); ++index) {
    if (!counted[index]) continue;
    blossom.edges.push_back(index);
    blossom.violation += edges[index].value;
  }
  return blossom;
}

}  // namespace

std::vector<Blossom> violated_blossoms(const std::vector<int>& degrees,
                                       const std::vector<MatchingEdge>& edges) {
  const auto is_odd = [](int number) { return number % 2 == 1; };
  if (std::ranges::none_of(degrees, is_odd) &&
      std::ranges::none_of(edges, is_odd, &MatchingEdge::limit)) {
    return {};
  }

  // One more node takes up each node's unused degree.
  const auto spare = static_cast<int>(degrees.size());
  std::vector<double> unused(degrees.begin(), degrees.end());
  std::vector<CutEdge> support;
  for (const MatchingEdge& edge : edges) {
    support.push_back({edge.first, edge.second, std::min(edge.value, edge.limit - edge.value)});
    unused[edge.first] -= edge.value;
    unused[edge.second] -= edge.value;
  }
  for (int node = 0; node < spare; ++node) support.push_back({node, spare, unused[node]});

  std::vector<Blossom> found;
  for (std::vector<bool>& side : gomory_hu_cuts(spare + 1, support, 1)) {
    if (side[spare]) side.flip();
    std::optional<Blossom> blossom = best_blossom(side, degrees, edges);
    if (blossom && blossom->limit > 0 && blossom->violation > 1e-9) {
      found.push_back(std::move(*blossom));
    }
  }
  std::ranges::stable_sort(found, std::greater(), &Blossom::violation);
  return found;
}

}  // namespace lambdaplan::wireless
