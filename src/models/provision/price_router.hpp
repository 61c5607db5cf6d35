// Solves a large subproblem roughly, by price updates on the sweep and sparse-product kernels.
#pragma once

#include <memory>
#include <vector>

#include "kernels/backend.hpp"
#include "models/provision/route_pool.hpp"

namespace lambdaplan::provision {

/// Primal-dual hybrid gradient with reflection and Halpern averaging, restarted at each call. The
/// sweep is its proximal step on the curves.
class PriceRouter {
 public:
  PriceRouter(const Program& program, const kernels::Backend& backend, int threads);

  /// Moves the routes' amounts and the rows' prices towards the optimum.
  void iterate(int iterations, const RowTerms& terms, std::vector<PooledRoute>& routes,
               std::vector<double>& prices);

 private:
  /// One row for each item, then one for each route.
  [[nodiscard]] kernels::SparseMatrix columns_of(const std::vector<PooledRoute>& routes) const;
  void choose_steps(kernels::SparseMatrix columns, const RowTerms& terms,
                    const std::vector<double>& prices);
  /// Leaves the proximal point in `projected_`.
  void step_amounts(kernels::SparseProduct& product, const std::vector<double>& prices);

  const Program& program_;
  const kernels::Backend& backend_;
  int threads_;
  std::unique_ptr<kernels::ConvexSweep> sweep_;
  /// Where the scales of amounts and prices start.
  double typical_amount_ = 1;
  double typical_price_ = 1;
  std::vector<double> amounts_;
  std::vector<double> amount_steps_;
  std::vector<double> price_steps_;
  std::vector<double> costs_;
  std::vector<double> item_prices_;
  std::vector<double> projected_;
};

}  // namespace lambdaplan::provision
