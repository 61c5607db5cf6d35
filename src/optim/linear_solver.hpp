// The one wrapper around HiGHS.
#pragma once

#include <memory>
#include <vector>

#include "optim/linear_model.hpp"

namespace lambdaplan::optim {

struct LinearLimits {
  /// The share of the run's remaining time. A repeatable run uses `nodes` in its place.
  double time_share = 1;
  int nodes = 20'000;
  double gap = 0;
};

struct LinearResult {
  /// Optimal within the gap asked for, or proven infeasible.
  bool finished = false;
  /// Empty without a feasible point.
  std::vector<double> values;
  double objective = 0;
  /// Infinite if nothing is proven.
  double bound = 0;
};

class LinearSolver {
 public:
  explicit LinearSolver(const LinearModel& model);

  /// Ends early if the monitor expires.
  LinearResult solve(const Monitor& monitor, const LinearLimits& limits = {});

 private:
  void set(const char* option, double value);
  void set(const char* option, int value);

  std::unique_ptr<void, void (*)(void*)> highs_;
  Sense sense_;
  bool has_integers_;
};

}  // namespace lambdaplan::optim
