#include "models/spare/allocation.hpp"

#include <queue>

namespace lambdaplan::spare {
namespace {

/// A small allocation is finished whatever the clock says.
constexpr std::int64_t units_between_looks = 4096;

}  // namespace

Allocation::Allocation(const Data& data, const std::vector<int>& spare) : Allocation(data) {
  for (int claim = 0; claim < std::ssize(spare); ++claim) give(claim, spare[claim]);
}

void Allocation::shrink_to_fit(int arc) {
  std::int64_t load = 0;
  for (const int claim : data_->users[arc]) load += spare_[claim];
  for (const int claim : data_->users[arc]) {
    give(claim,
         static_cast<int>(std::int64_t{spare_[claim]} * data_->room[arc] / load) - spare_[claim]);
  }
}

void Allocation::repair(const optim::Monitor& monitor) {
  std::int64_t taken = 0;
  const auto is_late = [&] { return taken >= units_between_looks && monitor.expired(); };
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
    while (room_[arc] < 0 && (taken % units_between_looks != 0 || !is_late())) {
      const int index = cheapest.top().second;
      cheapest.pop();
      give(index, -1);
      list(index);
      ++taken;
    }
    if (room_[arc] < 0) shrink_to_fit(arc);
  }
}

void Allocation::fill(const optim::Monitor& monitor) {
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
  for (std::int64_t step = 1; !best.empty(); ++step) {
    if (step % units_between_looks == 0 && monitor.expired()) return;
    const int index = best.top().second;
    best.pop();
    if (!can_give(index)) continue;
    give(index, 1);
    list(index);
  }
}

}  // namespace lambdaplan::spare
