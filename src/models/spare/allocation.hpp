// Spare units for each claim, with what they leave on each arc.
#pragma once

#include <algorithm>
#include <vector>

#include "models/spare/data.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::spare {

class Allocation {
 public:
  explicit Allocation(const Data& data)
      : data_(&data), spare_(data.claims.size()), room_(data.room) {}
  /// It may overfill arcs, until it is repaired.
  Allocation(const Data& data, const std::vector<int>& spare);

  [[nodiscard]] const std::vector<int>& spare() const { return spare_; }
  [[nodiscard]] int room(int arc) const { return room_[arc]; }

  [[nodiscard]] bool can_give(int claim, int units = 1) const {
    return spare_[claim] + units <= data_->claims[claim].most &&
           std::ranges::all_of(data_->claims[claim].arcs,
                               [&](int arc) { return room_[arc] >= units; });
  }

  /// Takes units away if they are negative.
  void give(int claim, int units) {
    spare_[claim] += units;
    for (const int arc : data_->claims[claim].arcs) room_[arc] -= units;
  }

  /// Takes the cheapest units off each overfilled arc, or a like share of all if time runs out.
  void repair(const optim::Monitor& monitor);
  /// Hands out what is left, the highest gain for each link first, while there is time.
  void fill(const optim::Monitor& monitor);

 private:
  void shrink_to_fit(int arc);

  const Data* data_;
  std::vector<int> spare_;
  std::vector<int> room_;
};

}  // namespace lambdaplan::spare
