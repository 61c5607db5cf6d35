// Puts the rates of the arcs on a scale that suits the solvers, however far apart they are.
#pragma once

#include <vector>

#include "models/wireless/data.hpp"

namespace lambdaplan::wireless {

/// Sets `rate`, `unit_airtime` and `most_throughput`, from a rate for each arc. Throws InputError.
void scale_rates(const std::vector<double>& rates, Data& data);

/// By node: the most that its radios, and its wires, can send and receive in a unit of airtime.
struct NodeThroughput {
  explicit NodeThroughput(const Data& data);

  std::vector<double> radios;
  std::vector<double> wires;
};

}  // namespace lambdaplan::wireless
