// Makes plans of the relaxation: it dives to whole lightpaths, places them, and loads them with
// flows. Then it does the same again on parts of the plan.
#pragma once

#include <optional>
#include <vector>

#include "multilayer/batch_placer.hpp"
#include "multilayer/editor.hpp"
#include "multilayer/incumbent.hpp"
#include "multilayer/packer.hpp"
#include "multilayer/skeleton.hpp"

namespace lambdaplan::multilayer {

/// Lights hubs that gather the traffic, with no relaxation, and offers that plan.
void offer_skeleton(const Layer& layer, Incumbent& best, Random& random, optim::Monitor& monitor);

class Rounding {
 public:
  /// The relaxation has converged as far as it will. Unless it `is_tight`, with all its links, no
  /// dive ranges over all pairs.
  Rounding(const Layer& layer, Relaxation& relaxation, const ReducedCosts& costs, bool is_tight,
           Incumbent& best, Random& random, optim::Monitor& monitor);

  /// One dive over all pairs, for traffic that must all be carried. The plan is offered, and may
  /// leave demands waiting.
  Solution dive_once();

  /// For traffic that may be rejected: makes a plan from the relaxation, or from the lightpaths of
  /// an earlier one if they are better. `whole_pairs` are those that the relaxation lights at least
  /// by half, if it is mostly slivers.
  void construct(const std::vector<OpticalPath>& earlier,
                 const std::optional<PairSet>& whole_pairs);
  /// Solves parts of that plan again, until the run has spent `end` or nothing is gained for long.
  void improve(double end);

 private:
  std::vector<OpticalPath> place(const std::vector<OpticalPath>& laid,
                                 const std::vector<int>& pairs, double until);
  void settle(int rounds, kernels::Breadth breadth = {});
  double value_of(const std::vector<OpticalPath>& paths);
  std::vector<OpticalPath> complete(std::vector<OpticalPath> paths, PairSet open, double until);
  double consider(std::vector<OpticalPath> paths);
  bool try_skeletons(double until);
  std::optional<double> try_skeleton(const Skeleton::Shape& shape, double until);
  void try_part(double until);
  void pack_best(double sweeps, double until);

  const Layer& layer_;
  Relaxation& relaxation_;
  const ReducedCosts& costs_;
  bool is_tight_;
  Incumbent& best_;
  Random& random_;
  optim::Monitor& monitor_;
  std::optional<BatchPlacer> placer_;
  /// The pairs that any dive may light.
  PairSet candidates_;
  /// Of the best skeleton, if the relaxation is mostly slivers.
  std::optional<Skeleton::Shape> shape_;
  /// The longest share of the run that packing has taken.
  double packing_span_ = 0;
  /// The best lightpaths, and what split flows would earn on them.
  std::vector<OpticalPath> paths_;
  double value_ = -unlimited;
};

}  // namespace lambdaplan::multilayer
