// Garg and Koenemann's approximation scheme for the concurrent flow under some load rows.
#pragma once

#include <vector>

#include "models/wireless/load_rows.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::wireless {

struct ConcurrentFlow {
  /// By arc, for one unit of traffic.
  std::vector<double> loads;
  /// What the loads need, and what the dual proves that any routing needs.
  double airtime;
  double least_airtime;
};

/// Ends once `least_airtime` is at least 1 - `epsilon` of `airtime`, or when the run's share
/// `until` is spent. Every arc must be in some row. Offers the monitor the bound.
ConcurrentFlow concurrent_flow(const Data& data, const LoadRows& rows, double epsilon, double until,
                               optim::Monitor& monitor);

}  // namespace lambdaplan::wireless
