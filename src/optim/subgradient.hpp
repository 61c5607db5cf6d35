// Minimises a Lagrangian dual over multipliers that are not negative.
#pragma once

#include <limits>
#include <span>
#include <vector>

namespace lambdaplan::optim {

/// Polyak's step, (26) in Zhang et al., with a factor that grows while the dual falls and shrinks
/// while it does not. The direction is a running mean of subgradients, since one alone zigzags.
class SubgradientDescent {
 public:
  /// A row's multiplier moves in proportion to its `mobility`.
  explicit SubgradientDescent(std::vector<double> mobility);

  /// `slack` is each relaxed row's limit less its use, and `target` the value of a known plan.
  void step(std::span<double> multipliers, std::span<const double> slack, double dual,
            double target);

  /// The steps have become too short to matter.
  [[nodiscard]] bool exhausted() const;

 private:
  void adapt_factor(double dual);

  std::vector<double> mobility_;
  std::vector<double> direction_;
  double factor_ = 1;
  double best_dual_ = std::numeric_limits<double>::infinity();
  int falls_ = 0;
  int failures_ = 0;
};

}  // namespace lambdaplan::optim
