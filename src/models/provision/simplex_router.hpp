// Solves a subproblem to high accuracy, as an LP whose curves are refined where it matters.
#pragma once

#include <vector>

#include "models/provision/route_pool.hpp"
#include "optim/linear_solver.hpp"

namespace lambdaplan::provision {

class SimplexRouter {
 public:
  explicit SimplexRouter(const Program& program);

  void set_terms(const RowTerms& terms);

  /// Makes it dearer to leave a demand that must be carried, unless it is as dear as it gets. The
  /// penalty starts low, since it is the price of a pipe that is just large enough.
  bool raise_penalty();

  /// Sets the routes' amounts and the rows' prices. False if HiGHS did not finish.
  bool solve(const RowTerms& terms, std::vector<PooledRoute>& routes, std::vector<double>& prices,
             const optim::Monitor& monitor);

  /// Adds a corner to each curve that misses more than `tolerance` at these prices, and says
  /// whether there was one.
  bool refine(const std::vector<double>& prices, double tolerance);

  /// The last solve left some of a demand that must be carried.
  [[nodiscard]] bool fell_short() const { return fell_short_; }
  [[nodiscard]] bool is_cluttered() const;

 private:
  /// A chord of a curve, which starts where the one before it ends.
  struct Segment {
    double end;
    int column;
  };

  [[nodiscard]] double chord_slope(int item, double start, double end) const;
  void insert_corner(int item, double amount);

  const Program& program_;
  optim::LinearSolver solver_;
  std::vector<std::vector<Segment>> segments_;
  std::vector<int> route_columns_;
  std::vector<int> purchase_columns_;
  std::vector<int> shortfall_columns_;
  /// The highest slope of a curve, and that or the highest quote.
  double steepest_ = 1;
  double dearest_ = 1;
  double penalty_ = 0;
  int corners_added_ = 0;
  bool fell_short_ = false;
};

}  // namespace lambdaplan::provision
