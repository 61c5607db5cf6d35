// Evaluates the linked relaxation's Lagrangian over all chains and routes, in double precision, and
// hands the master the columns that it lacks.
#pragma once

#include <memory>
#include <vector>

#include "kernels/dense_paths.hpp"
#include "linked/master.hpp"
#include "optical/lightpath_pricer.hpp"

namespace lambdaplan::linked {

class Pricer {
 public:
  Pricer(Master& master, optim::Monitor& monitor);

  /// An upper bound on the profit of any plan whose lightpath counts lie within the master's
  /// limits. It is infinite if the monitor expired on the way, and the master must then not be
  /// improved.
  double price();

 private:
  using CommodityBlock = Master::CommodityBlock;

  [[nodiscard]] double resource_value() const;
  double balance_pairs();
  double balance_pair(int pair);
  void find_base_distances();
  double price_chains();
  [[nodiscard]] double chain_charge(int commodity, const Master::Pairs& chain) const;
  void renew_chains(int commodity, const kernels::PathAnswer& answer);
  void renew_routes();

  Master& master_;
  const Layer& layer_;
  optim::Monitor& monitor_;
  LightpathPricer<double> lightpaths_;
  /// What the linking rows pay towards one lightpath of each pair, and the share of that to keep.
  std::vector<double> link_income_;
  std::vector<double> link_share_;

  double least_grooming_cost_;
  std::vector<int> pair_of_arc_;
  std::vector<double> arc_weights_;
  std::unique_ptr<kernels::ShortestPaths<double>> base_paths_;
  std::unique_ptr<kernels::DensePaths> chains_;
  kernels::DenseGraph graph_;
  std::vector<kernels::PathQuery> queries_;
  std::vector<kernels::Surcharge> surcharges_;
  std::vector<kernels::PathAnswer> answers_;
};

}  // namespace lambdaplan::linked
