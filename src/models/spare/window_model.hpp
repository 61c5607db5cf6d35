// The problem as a linear program, with each claim held within a window of amounts.
#pragma once

#include <optional>
#include <vector>

#include "models/spare/market.hpp"
#include "optim/linear_model.hpp"

namespace lambdaplan::spare {

struct Window {
  int least;
  int most;
};

/// The amounts whose regret is at most `regret`, and any between them.
std::vector<Window> windows_within(const Data& data, const Lagrangian& lagrangian, double regret);

/// An integer column counts a claim's units above its window's lower end. They are bought as
/// continuous increments, each at its own gain. Where a jump breaks convexity, a binary column buys
/// the whole window at once, in their place.
class WindowModel {
 public:
  /// Costs are multiplied by `scale`.
  WindowModel(const Data& data, std::vector<Window> windows, double scale);

  /// For each claim.
  [[nodiscard]] std::vector<double> amounts(const std::vector<double>& values) const;
  /// The integer columns' values for an allocation that lies within the windows.
  [[nodiscard]] optim::Terms values_of(const std::vector<int>& spare) const;

  optim::LinearModel program{optim::Sense::minimise};

 private:
  struct Counted {
    int claim;
    int column;
    std::optional<int> jump_column;
  };

  void add_claim(const Claim& claim, int index, double scale);

  std::vector<Window> windows_;
  std::vector<Counted> counted_;
};

}  // namespace lambdaplan::spare
