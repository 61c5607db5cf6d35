#pragma once

#include "lambdaplan/topology.hpp"
#include "multilayer/layer.hpp"

namespace lambdaplan::topology {

struct Data {
  Data(Instance given, Notes& notes);
  Data(const Data&) = delete;
  Data& operator=(const Data&) = delete;

  Instance instance;
  /// What was done to the demands, for the plan's `run`.
  Fields preparation;
  multilayer::Layer layer;
};

}  // namespace lambdaplan::topology
