#include "groom/premiums.hpp"

#include <algorithm>
#include <cmath>

#include "network/setting.hpp"

namespace lambdaplan::groom {
namespace {

constexpr int shares_tried = 16;
constexpr double largest_share = 0.5;
constexpr double share_ratio = 0.77;

/// What a unit of one commodity is charged when a share of all capacity is free.
class Tariff {
 public:
  Tariff(const linked::Master& master, const Guide& guide)
      : layer_(master.layer), guide_(guide), fill_(pair_volumes(layer_)) {
    for (int node = 0; node < layer_.nodes(); ++node) {
      if (!layer_.sites[node].grooms) continue;
      const double ports = layer_.port_cost(node, node) + master.prices.transmitter[node] +
                           master.prices.receiver[node];
      transit_ = std::min(transit_, ports / layer_.capacity);
    }
  }

  [[nodiscard]] double premium(const Commodity& commodity, double share) const {
    const double fill = fill_(commodity.source, commodity.target);
    if (fill >= 1 || layer_.most_parallel(commodity.source, commodity.target) == 0) return 0;
    // The premium also cheapens the lightpath, so only its part 1 - fill is felt.
    const double to_match =
        (otherwise(commodity, share) - direct(commodity) - commodity.grooming_cost) / (1 - fill);
    return std::clamp(to_match, 0.0, share * direct(commodity) / fill);
  }

  [[nodiscard]] double paid_by_all(double share) const {
    double paid = 0;
    for (const Commodity& commodity : layer_.commodities) {
      const double felt =
          premium(commodity, share) * (1 - fill_(commodity.source, commodity.target));
      paid += commodity.volume * std::min(otherwise(commodity, share),
                                          direct(commodity) + commodity.grooming_cost + felt);
    }
    return paid;
  }

 private:
  [[nodiscard]] double direct(const Commodity& commodity) const {
    return guide_.unit_charge(commodity.source, commodity.target);
  }

  /// Rejected, or over two lightpaths without a detour.
  [[nodiscard]] double otherwise(const Commodity& commodity, double share) const {
    return std::min(commodity.revenue,
                    (1 - share) * (direct(commodity) + transit_) + 2 * commodity.grooming_cost);
  }

  const linked::Layer& layer_;
  const Guide& guide_;
  /// By node pair, in lightpaths.
  Matrix<double> fill_;
  /// The least that a unit is charged for the ports of a stop.
  double transit_ = unlimited;
};

double best_share(const Tariff& tariff) {
  double best = 0;
  double most_paid = tariff.paid_by_all(0);
  for (int step = 0; step < shares_tried; ++step) {
    const double share = largest_share * std::pow(share_ratio, step);
    const double paid = tariff.paid_by_all(share);
    if (paid > most_paid) best = share;
    most_paid = std::max(most_paid, paid);
  }
  return best;
}

}  // namespace

void charge_premiums(linked::Master& master, const Guide& guide) {
  const linked::Layer& layer = master.layer;
  const Tariff tariff(master, guide);
  const double share = best_share(tariff);
  for (std::size_t index = 0; index < layer.commodities.size(); ++index) {
    const Commodity& commodity = layer.commodities[index];
    const double premium = tariff.premium(commodity, share);
    if (premium == 0) continue;
    linked::Master::CommodityBlock& block = master.commodities[index];
    block.add_chain({commodity.source * layer.nodes() + commodity.target});
    for (linked::Master::LinkRow& link : block.links) link.price = premium * layer.capacity;
  }
}

}  // namespace lambdaplan::groom
