// The relaxation kernel in the units of the instance, under limits that the search sets.
#pragma once

#include <memory>
#include <vector>

#include "kernels/relaxation.hpp"
#include "multilayer/multipliers.hpp"
#include "optim/monitor.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::multilayer {

struct NodeRounding : kernels::Rounding {
  int period = 0;
};

class Relaxation {
 public:
  /// It starts with nothing laid and every pair open.
  Relaxation(const Layer& layer, const Planes& planes, const Multipliers& start,
             optim::Monitor& monitor);

  /// Takes these lightpaths as given, and allows more only on open pairs.
  void lay(const std::vector<OpticalPath>& paths, const PairSet& is_open);
  /// Asks for between so many lightpaths on a pair, beyond those laid.
  void limit(int pair, int least, int most);
  [[nodiscard]] const kernels::PairLimits& limits(int pair) const { return limits_[pair]; }

  /// Finds new columns. Returns a bound on the profit of any plan within the limits.
  double price(kernels::Breadth breadth = {});
  /// Makes first-order steps, and returns the profit of the point reached.
  double improve();

  /// As `price`, while nothing is laid or limited. It keeps the proof of the best bound.
  double prove(kernels::Breadth breadth);
  /// Proves and improves in turn, and offers the bounds to the monitor. It ends when they have
  /// settled to within `tolerance`, or the run has spent `until`.
  void converge(kernels::Breadth breadth, double tolerance, double until);
  [[nodiscard]] Proof proof() const;

  /// These are of the last `improve`. Their money is counted in `Layer::money_scale`.
  [[nodiscard]] std::vector<kernels::PairUse> pairs();
  [[nodiscard]] std::vector<kernels::Chain> chains();
  [[nodiscard]] std::vector<double> arc_prices();

 private:
  const Layer& layer_;
  Planes planes_;
  optim::Monitor& monitor_;
  kernels::SharedRows rows_;
  /// By node, for all that it sends and receives.
  std::vector<NodeRounding> sent_;
  std::vector<NodeRounding> received_;
  kernels::TwoLayers network_;
  std::unique_ptr<kernels::Relaxation> kernel_;
  std::vector<kernels::PairLimits> limits_;
  /// The pairs whose limits the kernel has yet to see.
  std::vector<int> changed_;
  /// For rejecting all traffic, and that with the cost of the lightpaths laid.
  double penalties_;
  double fixed_cost_ = 0;
  double bound_ = unlimited;
  kernels::Proof proof_;
};

}  // namespace lambdaplan::multilayer
