#include "spare/allocation.hpp"

#include <queue>

namespace lambdaplan::spare {

Allocation::Allocation(const Data& data, const std::vector<int>& spare) : Allocation(data) {
  for (int claim = 0; claim < std::ssize(spare); ++claim) give(claim, spare[claim]);
}

void Allocation::repair() {
  for (int arc = 0; arc < data_->arcs(); ++arc) {
    if (room_[arc] >= 0) continue;
    std::priority_queue<std::pair<double, int>> cheapest;
    const auto list = [&](int index) {
      const Claim& claim = data_->claims[index];
      if (spare_[index] == 0) return;
      const auto relieved = std::ranges::count_if(
          claim.arcs, [&](int other) { return other == arc || room_[other] < 0; });
      cheapest.emplace(-claim.gain(spare_[index] - 1) / static_cast<double>(relieved), index);
    };
    std::ranges::for_each(data_->users[arc], list);
    while (room_[arc] < 0) {
      const int index = cheapest.top().second;
      cheapest.pop();
      give(index, -1);
      list(index);
    }
  }
}

void Allocation::fill() {
  std::priority_queue<std::pair<double, int>> best;
  const auto list = [&](int index) {
    const Claim& claim = data_->claims[index];
    if (!can_give(index)) return;
    const bool can_jump = claim.jumps && can_give(index, claim.most - spare_[index]);
    const double gain =
        std::max(claim.gain(spare_[index]),
                 can_jump ? claim.rate(spare_[index]) / (claim.most - spare_[index]) : 0);
    if (gain > 0) best.emplace(gain / static_cast<double>(claim.arcs.size()), index);
  };
  for (int index = 0; index < std::ssize(spare_); ++index) list(index);
  while (!best.empty()) {
    const int index = best.top().second;
    best.pop();
    if (!can_give(index)) continue;
    give(index, 1);
    list(index);
  }
}

}  // namespace lambdaplan::spare
