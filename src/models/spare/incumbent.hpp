#pragma once

#include "models/spare/allocation.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::spare {

/// The best plan so far. It starts with no spare unit given.
class Incumbent {
 public:
  Incumbent(const Data& data, optim::Monitor& monitor) : data_(data), monitor_(monitor) {
    monitor.offer_bound(0);
    offer(Allocation(data));
  }

  void offer(const Allocation& allocation) {
    if (monitor_.offer_objective(data_.rate_of(allocation.spare()))) spare = allocation.spare();
  }

  [[nodiscard]] double rate() const { return *monitor_.objective(); }

  std::vector<int> spare;

 private:
  const Data& data_;
  optim::Monitor& monitor_;
};

}  // namespace lambdaplan::spare
