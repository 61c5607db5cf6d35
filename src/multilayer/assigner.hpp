// Gives the lightpaths that a dive chose their routes and wavelengths.
#pragma once

#include <memory>
#include <vector>

#include "base/random.hpp"
#include "kernels/assignment.hpp"
#include "kernels/relaxation.hpp"
#include "multilayer/layer.hpp"
#include "optical/route_graphs.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::multilayer {

class Assigner {
 public:
  /// Routes avoid the arcs with high prices, which are counted in `Layer::money_scale`. `breadth`
  /// is that of the route graphs.
  Assigner(const Layer& layer, const std::vector<double>& arc_prices, int breadth,
           optim::Monitor& monitor);

  /// Adds a lightpath for each entry of `pairs`, as far as they fit. Those laid may move, or give
  /// way. `bandwidth` has the pairs' prices. It stops when `patience` searches gain nothing, or the
  /// run has spent `until`.
  std::vector<OpticalPath> assign(const std::vector<OpticalPath>& laid,
                                  const std::vector<int>& pairs,
                                  const std::vector<kernels::PairUse>& bandwidth, int patience,
                                  double until, Random& random);

  /// What a lightpath costs, by pair, at these prices. No more than a full one earns.
  [[nodiscard]] Matrix<double> charges() const;

  /// Takes a channel from each arc of the pair's roomiest route, and says whether there was one. It
  /// ignores wavelengths. `free` is by arc.
  bool reserve(int source, int target, std::vector<int>& free);

 private:
  /// Says whether the pair has a route.
  bool request(int pair, float price);

  const Layer& layer_;
  optim::Monitor& monitor_;
  std::vector<double> guide_;
  RouteGraphs route_graphs_;
  kernels::Requests requests_;
  /// The pair of each request.
  std::vector<int> requested_;
  /// By pair: how hard its lightpaths have been to lay.
  std::vector<float> gained_;
  std::unique_ptr<kernels::Assignment> kernel_;
};

}  // namespace lambdaplan::multilayer
