#pragma once

#include <cstdint>

#include "carriage/model.hpp"
#include "lambdaplan/multiperiod.hpp"

namespace lambdaplan::multiperiod {

/// In the order of `key::strategies`.
enum class Strategy : std::uint8_t { joint, peak, independent };

struct Data {
  Data(Instance given, Notes& notes);
  Data(const Data&) = delete;
  Data& operator=(const Data&) = delete;

  /// The model of each demand's peak, and of one period alone.
  [[nodiscard]] carriage::Model at_peak() const;
  [[nodiscard]] carriage::Model in_period(int period) const;

  Instance instance;
  /// What was done to the demands, for the plan's `run`.
  Fields preparation;
  Strategy strategy;
  carriage::Model joint;
};

}  // namespace lambdaplan::multiperiod
