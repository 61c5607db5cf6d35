// Prices that bound the multiple. A routing costs at least its cheapest paths, and a unit of
// airtime earns at most the prices of the equipment plus, on every channel, the heaviest set of
// every zone.
#pragma once

#include <vector>

#include "models/wireless/load_rows.hpp"
#include "models/wireless/zone_tables.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::wireless {

struct ZoneLimit {
  std::vector<WeightedLink> links;
  /// No set of the links weighs more.
  int heaviest;
  /// The price of one unit of weight.
  double unit;
};

struct Proof {
  std::vector<EquipmentLimit> equipment;
  /// For the whole of each limit.
  std::vector<double> prices;
  std::vector<ZoneLimit> zones = {};
  /// The sets that were looked at.
  double effort = 0;

  /// Infinite if some traffic rides for free.
  [[nodiscard]] double bound(const Data& data, optim::Monitor& monitor) const;
};

/// Passes bounds on to the monitor, and keeps the best proof that plain code can recheck in
/// seconds.
class BestProof {
 public:
  BestProof(const Data& data, optim::Monitor& monitor) : data_(data), monitor_(monitor) {}

  /// Returns its bound.
  double offer(const Proof& proof);

  /// As docs/certificates.md has it. Empty if there is no proof yet.
  [[nodiscard]] Fields certificate() const;

 private:
  const Data& data_;
  optim::Monitor& monitor_;
  Proof best_;
  double bound_ = optim::unproven(optim::Sense::maximise);
};

}  // namespace lambdaplan::wireless
