// Plans lightpaths and the flows on them: relax, dive, assign, pack, and repeat on parts.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "multilayer/packer.hpp"
#include "multilayer/placer.hpp"
#include "multilayer/relaxation.hpp"
#include "multilayer/skeleton.hpp"

namespace lambdaplan::multilayer {

/// A plan before its model has put each flow on one of a pair's lightpaths.
struct Outline {
  std::vector<OpticalPath> paths;
  std::vector<Bundle> bundles;
};

/// Its steps are called in order. Any may throw `kernels::GaveUp`, and then only `proof` is left.
class Engine {
 public:
  /// Makes a feasible plan of an outline, and offers its profit to the monitor.
  using Finisher = std::function<void(const Outline&)>;

  Engine(const Layer& layer, const Planes& planes, const Multipliers& start, Finisher finish,
         optim::Monitor& monitor);

  /// Outlines lightpaths over hubs at once, and leaves all flows to the finisher.
  void sketch();
  /// Solves the relaxation, and offers its bounds to the monitor.
  void relax();
  /// Makes a plan from the relaxation, or from the lightpaths of an earlier one if they are better.
  void construct(const std::vector<OpticalPath>& earlier);
  /// Solves parts of that plan again, until the run must stop or nothing is gained for long.
  void improve();

  [[nodiscard]] Proof proof() const { return relaxation_.proof(); }

 private:
  void settle(int rounds, kernels::Breadth breadth = {});
  double value_of(const std::vector<OpticalPath>& paths);
  std::vector<OpticalPath> complete(std::vector<OpticalPath> paths, PairSet open, double until);
  double consider(std::vector<OpticalPath> paths);
  bool try_skeletons(double until);
  std::optional<double> try_skeleton(const Skeleton::Shape& shape, double until);
  void try_part(double until);
  void pack_best(double sweeps, double until);

  const Layer& layer_;
  Finisher finish_;
  optim::Monitor& monitor_;
  Random random_;
  Relaxation relaxation_;
  std::optional<Placer> placer_;
  /// The pairs that any dive may light.
  PairSet candidates_;
  /// Of the best skeleton, if the relaxation is mostly slivers.
  std::optional<Skeleton::Shape> shape_;
  /// Whether the relaxation got all its links, and so can guide a dive over all pairs.
  bool is_tight_ = true;
  /// The longest share of the run that packing has taken.
  double packing_span_ = 0;
  /// The best lightpaths, and what split flows would earn on them.
  std::vector<OpticalPath> paths_;
  double value_ = -unlimited;
};

}  // namespace lambdaplan::multilayer
