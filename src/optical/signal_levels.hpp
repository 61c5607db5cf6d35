// Follows one comb over all lines of a network. A ROADM only attenuates, so where a signal may
// arrive too weak for its target, the next line is crossed at that power too.
#pragma once

#include <optional>

#include "optical/gn_model.hpp"
#include "optical/line_system.hpp"

namespace lambdaplan::optical {

class SignalLevels {
 public:
  SignalLevels(const LineSystem& system, const Comb& comb);

  /// By link: the worst of any channel, direction and route. Lines that are `unmodelled` add none.
  std::vector<double> noise;
  /// By node: what a receiver there may get, if a line leads there.
  std::vector<std::optional<Powers>> received;
};

/// A transmitter with more power than this changes nothing, since every ROADM brings it down.
double ample_transmitter_dbm(const LineSystem& system, const Comb& comb);

}  // namespace lambdaplan::optical
