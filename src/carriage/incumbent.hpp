#pragma once

#include <optional>

#include "carriage/design.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::carriage {

/// The cost of a solution, summed afresh. Gives nothing if it leaves a demand or overloads a trunk.
std::optional<double> cost_of(const Model& model, const Solution& solution);

/// The best plan so far.
class Incumbent {
 public:
  Incumbent(const Model& model, optim::Monitor& monitor) : model_(model), monitor_(monitor) {}

  /// Says whether the solution is a plan, and the best so far.
  bool offer(const Solution& offered);

  [[nodiscard]] double cost() const { return monitor_.objective().value_or(unlimited); }

  std::optional<Solution> solution;
  /// Of the best bound that the relaxation has proven.
  std::optional<multilayer::Proof> proof;

 private:
  const Model& model_;
  optim::Monitor& monitor_;
};

}  // namespace lambdaplan::carriage
