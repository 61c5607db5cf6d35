// The plan that a reconfiguration starts from.
#pragma once

#include <vector>

#include "carriage/baseline.hpp"
#include "lambdaplan/topology.hpp"

namespace lambdaplan::topology {

class Earlier {
 public:
  /// Throws InputError if the plan does not fit the network.
  Earlier(const carriage::Model& model, const SavedPlan& plan, Changes changes);

  /// The lightpaths to add and to remove.
  [[nodiscard]] Reconfiguration changes_to(const std::vector<Lightpath>& later) const;

  std::vector<Lightpath> lightpaths;
  carriage::Baseline baseline;
  /// Those of its lightpaths that today's equipment allows. If that is all of them and the demands
  /// are the same, also its routes.
  carriage::Solution kept;

 private:
  const Instance& instance_;
};

}  // namespace lambdaplan::topology
