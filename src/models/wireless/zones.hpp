// Draws overlapping zones where the prices are.
#pragma once

#include <vector>

#include "models/wireless/ascent.hpp"

namespace lambdaplan::wireless {

/// The links from some senders, which must fit into a schedule of their own.
struct Zone {
  /// The most central first.
  std::vector<int> senders;
  /// The three go together.
  std::vector<int> links = {};
  std::vector<double> weights = {};
  std::vector<double> activity = {};
  /// The senders that it may have next time.
  int room = 0;

  /// What it adds to the worth of a unit of airtime.
  [[nodiscard]] double worth() const;
};

/// Each zone that pays takes the senders that disturb it most, and keeps the weights of the links
/// that stay. New zones of `room` senders start wherever traffic is dear and no zone has its
/// middle. None has an activity yet.
std::vector<Zone> redrawn(const Data& data, std::vector<Zone> zones, const Market& market,
                          int room);

}  // namespace lambdaplan::wireless
