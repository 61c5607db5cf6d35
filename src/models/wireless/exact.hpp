// Exact shares and routes, by HiGHS.
#pragma once

#include <optional>
#include <vector>

#include "models/wireless/flow_program.hpp"
#include "models/wireless/pattern_search.hpp"
#include "models/wireless/routing.hpp"
#include "optim/linear_solver.hpp"

namespace lambdaplan::wireless {

/// The best use of a timetable's own paths and patterns. Empty if the solver finds none in time.
std::optional<Timetable> polish(const Data& data, Timetable timetable, Times times,
                                const optim::Monitor& monitor, const optim::LinearLimits& limits);

/// Column generation by the simplex method, on the links that a timetable's paths use. Its prices
/// are exact, so it still gains where the first-order master only wavers.
class SimplexMaster {
 public:
  SimplexMaster(const Data& data, Timetable start, optim::Monitor& monitor);

  /// False if the run's end came first.
  bool solve();
  /// Adds the paths and patterns that pay.
  void add_columns(PatternSearch& search);

  [[nodiscard]] Timetable timetable() const;

 private:
  void add_paths(const std::vector<double>& prices);

  const Data& data_;
  optim::Monitor& monitor_;
  Random random_;
  Routing<double> routing_;
  Timetable timetable_;
  FlowProgram program_;
  optim::LinearSolver solver_;
  optim::LinearResult result_;
  /// Of the last solve that finished.
  double throughput_ = 0;
  /// In the order of the timetable.
  std::vector<std::vector<int>> path_columns_;
  std::vector<int> pattern_columns_;
  std::vector<double> mean_prices_;
};

/// If the instance has few enough patterns to list them all, solves it over every pattern and every
/// path, which proves a bound too.
void solve_over_all_patterns(const Data& data, Incumbent& best, optim::Monitor& monitor);

}  // namespace lambdaplan::wireless
