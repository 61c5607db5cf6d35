// The bound that counts interference. Each channel of each zone gets a schedule of its own, and the
// equipment's limits only have to hold on average.
#pragma once

#include <optional>
#include <vector>

#include "models/wireless/master.hpp"
#include "models/wireless/proof.hpp"
#include "models/wireless/zones.hpp"

namespace lambdaplan::wireless {

class ZoneRelaxation {
 public:
  ZoneRelaxation(const Data& data, optim::Monitor& monitor, int most_senders);

  /// One round: draws the zones as large as the effort can prove, finds weights for them, and
  /// proves their heaviest sets. `market` is the plan's, and shows where zones are missing.
  Proof tighten(const Allowance& allowance, const Market& market);

 private:
  void resize(double effort);
  /// Both find weights, and return the heaviest set that each zone has met. The second is for one
  /// zone of all links, whose best weights it finds to many digits.
  std::vector<float> ascend(const Allowance& allowance);
  std::vector<float> generate_sets(const Allowance& allowance);
  void trim_weights();
  /// As the ascent has them.
  [[nodiscard]] std::vector<double> weights_in_turn() const;
  std::vector<ZoneLimit> prove(const std::vector<float>& heaviest, double effort);
  [[nodiscard]] std::vector<double> allowances(double effort) const;

  const Data& data_;
  optim::Monitor& monitor_;
  int most_senders_;
  int room_;
  std::vector<Zone> zones_;
  /// By zone: the sets that its last proof looked at, or infinity if it could hold no more links.
  std::vector<double> efforts_;
  std::vector<EquipmentLimit> limits_;
  std::vector<double> prices_;
  std::optional<Market> market_;
  std::optional<Master> master_;
};

}  // namespace lambdaplan::wireless
