#pragma once

#include "models/groom/design.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::groom {

/// The best plan so far. It starts as the empty one.
class Incumbent {
 public:
  explicit Incumbent(optim::Monitor& monitor) : monitor_(monitor) { monitor.offer_objective(0); }

  /// Says whether the design is the best so far.
  bool offer(const Design& design) {
    if (design.profit() <= profit_ * (1 + 1e-12)) return false;
    profit_ = design.extract(plan);
    monitor_.offer_objective(profit_);
    return true;
  }

  [[nodiscard]] double profit() const { return profit_; }

  Plan plan;

 private:
  optim::Monitor& monitor_;
  double profit_ = 0;
};

}  // namespace lambdaplan::groom
