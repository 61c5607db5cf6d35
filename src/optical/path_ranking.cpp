#include "optical/path_ranking.hpp"

#include <algorithm>
#include <map>
#include <queue>

#include "schema/setting.hpp"

namespace lambdaplan {

PathRanking::PathRanking(const FibreNetwork& fibres, const std::vector<double>& lengths,
                         std::vector<bool> passable)
    : fibres_(fibres), lengths_(lengths), passable_(std::move(passable)), entry_(fibres.nodes()) {}

std::optional<PathRanking::Branch> PathRanking::complete(Arcs start, std::vector<int> barred,
                                                         int source, int target) {
  const kernels::Adjacency& outgoing = fibres_.outgoing;
  const int fork = start.empty() ? source : fibres_.graph.head[start.back()];
  distance_.assign(fibres_.nodes(), unlimited);
  // No label can beat this, which keeps the path off its own start.
  for (const int arc : start) distance_[fibres_.graph.tail[arc]] = -1;
  distance_[fork] = FibreNetwork::total(lengths_, start);
  std::priority_queue<std::pair<double, int>, std::vector<std::pair<double, int>>, std::greater<>>
      queue;
  for (queue.emplace(distance_[fork], fork); !queue.empty() && queue.top().second != target;) {
    const auto [distance, node] = queue.top();
    queue.pop();
    if (distance > distance_[node] || (node != source && !passable_.empty() && !passable_[node])) {
      continue;
    }
    for (int slot = outgoing.first[node]; slot < outgoing.first[node + 1]; ++slot) {
      const int arc = outgoing.arc[slot];
      const int head = outgoing.neighbour[slot];
      if (distance + lengths_[arc] >= distance_[head] ||
          (node == fork && std::ranges::count(barred, arc) > 0)) {
        continue;
      }
      distance_[head] = distance + lengths_[arc];
      entry_[head] = arc;
      queue.emplace(distance_[head], head);
    }
  }
  if (queue.empty()) return std::nullopt;
  const std::size_t fixed = start.size();
  for (int node = target; node != fork; node = fibres_.graph.tail[entry_[node]]) {
    start.push_back(entry_[node]);
  }
  std::reverse(start.begin() + static_cast<std::ptrdiff_t>(fixed), start.end());
  return Branch{distance_[target], std::move(start), fixed, std::move(barred)};
}

std::vector<Arcs> PathRanking::shortest(int source, int target, std::size_t count, double longest) {
  std::multimap<double, Branch> open;
  const auto consider = [&](Arcs start, std::vector<int> barred) {
    std::optional<Branch> branch = complete(std::move(start), std::move(barred), source, target);
    if (!branch || branch->length > longest) return;
    const double length = branch->length;
    open.emplace(length, std::move(*branch));
  };
  std::vector<Arcs> paths;
  if (source != target && count > 0) consider({}, {});
  while (!open.empty()) {
    Branch best = std::move(open.extract(open.begin()).mapped());
    paths.push_back(best.path);
    if (paths.size() == count) break;
    for (std::size_t fork = best.fixed; fork < best.path.size(); ++fork) {
      best.barred.push_back(best.path[fork]);
      consider({best.path.begin(), best.path.begin() + static_cast<std::ptrdiff_t>(fork)},
               std::exchange(best.barred, {}));
    }
  }
  return paths;
}

}  // namespace lambdaplan
