#pragma once

#include <optional>

#include "multilayer/design.hpp"
#include "multilayer/multipliers.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::multilayer {

/// The cost of a solution, summed afresh. Gives nothing if it leaves a demand, overloads a trunk,
/// or has a route that is not allowed.
std::optional<double> cost_of(const Layer& layer, const Solution& solution);

/// The best plan so far.
class Incumbent {
 public:
  Incumbent(const Layer& layer, optim::Monitor& monitor)
      : proof(layer, layer.planes.count), layer_(layer), monitor_(monitor) {}

  /// Says whether the solution is a plan, and the best so far.
  bool offer(const Solution& offered);

  /// It first closes the design's idle lightpaths.
  bool offer(Design& design);

  /// Less any revenue.
  [[nodiscard]] double cost() const {
    return solution ? -layer_.objective(*monitor_.objective()) : unlimited;
  }

  std::optional<Solution> solution;
  /// Of the best bound that prices have proven.
  Proof proof;

 private:
  const Layer& layer_;
  optim::Monitor& monitor_;
};

}  // namespace lambdaplan::multilayer
