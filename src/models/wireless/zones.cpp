#include "models/wireless/zones.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lambdaplan::wireless {
namespace {

constexpr struct ZoneParameters {
  /// Of the mean zone's worth.
  double least_worth = 0.15;
  /// A zone with more of its senders in one other zone is dropped.
  double most_overlap = 0.78;
  /// The share of a zone's senders at which no other zone starts.
  double middle = 0.45;
  /// Zones start only at the dearest nodes, which together pay this share of all.
  double seeded_share = 0.9;
  /// Of a link's length, when it is new to a zone.
  double first_weight = 0.1;
} zone_parameters;

class Draughtsman {
 public:
  Draughtsman(const Data& data, const Market& market)
      : data_(data),
        market_(market),
        sent_(data.nodes()),
        paid_(data.nodes()),
        covered_(data.nodes()) {
    for (int link = 0; link < data.links(); ++link) {
      sent_[data.graph().tail[link]] += market.loads[link];
      paid_[data.graph().tail[link]] += market.loads[link] * market.lengths[link];
    }
    mean_sent_ = std::accumulate(sent_.begin(), sent_.end(), 0.0) / data.nodes();
  }

  /// A sender is worth having if it takes much from the zone's patterns, and is often on the air.
  void regrow(const Zone& zone) {
    std::vector<double> harm(data_.nodes());
    std::vector<double> weights(data_.links(), -1);
    for (std::size_t index = 0; index < zone.links.size(); ++index) {
      weights[zone.links[index]] = zone.weights[index];
      const double worth = zone.weights[index] * zone.activity[index];
      for (int node = 0; node < data_.nodes() && worth > 0; ++node)
        harm[node] += worth * data_.harm(node, zone.links[index]);
    }
    add(best_senders(
            zone.room,
            [&](int node) { return harm[node] * std::pow(sent_[node] + 0.1 * mean_sent_, 0.3); }),
        weights);
  }

  void seed(int room) {
    const std::vector<double> no_weights(data_.links(), -1);
    double unseen = zone_parameters.seeded_share * std::accumulate(paid_.begin(), paid_.end(), 0.0);
    for (const int centre : best_senders(data_.nodes(), [&](int node) { return paid_[node]; })) {
      if (!covered_[centre])
        add(best_senders(room, [&](int node) { return -data_.metres(centre, node); }), no_weights);
      unseen -= paid_[centre];
      if (unseen <= 0) return;
    }
  }

  std::vector<Zone> zones;

 private:
  template <class Score>
  [[nodiscard]] std::vector<int> best_senders(int most, const Score& score) const {
    std::vector<std::pair<double, int>> ranked;
    for (int node = 0; node < data_.nodes(); ++node) {
      if (data_.outgoing.first[node] < data_.outgoing.first[node + 1])
        ranked.emplace_back(-score(node), node);
    }
    std::ranges::sort(ranked);
    std::vector<int> senders(std::min<std::size_t>(most, ranked.size()));
    for (std::size_t rank = 0; rank < senders.size(); ++rank) senders[rank] = ranked[rank].second;
    return senders;
  }

  [[nodiscard]] bool is_repeated(const std::vector<int>& senders) const {
    std::vector<bool> inside(data_.nodes());
    for (const int node : senders) inside[node] = true;
    return std::ranges::any_of(zones, [&](const Zone& other) {
      const auto shared =
          std::ranges::count_if(other.senders, [&](int node) { return inside[node]; });
      return static_cast<double>(shared) >
             zone_parameters.most_overlap * static_cast<double>(senders.size());
    });
  }

  /// `weights` is by link of the mesh, and negative for those that are new to the zone.
  void add(const std::vector<int>& senders, const std::vector<double>& weights) {
    if (is_repeated(senders)) return;
    Zone& zone = zones.emplace_back(Zone{senders});
    for (std::size_t rank = 0; rank < senders.size(); ++rank) {
      const double depth = 1 - static_cast<double>(rank) / static_cast<double>(senders.size());
      const int node = senders[rank];
      covered_[node] = covered_[node] || depth > 1 - zone_parameters.middle;
      for (int slot = data_.outgoing.first[node]; slot < data_.outgoing.first[node + 1]; ++slot) {
        const int link = zone.links.emplace_back(data_.outgoing.arc[slot]);
        zone.weights.push_back(weights[link] >= 0 ? weights[link]
                                                  : zone_parameters.first_weight * (0.3 + depth) *
                                                        market_.lengths[link]);
      }
    }
  }

  const Data& data_;
  const Market& market_;
  /// By node.
  std::vector<double> sent_;
  std::vector<double> paid_;
  std::vector<bool> covered_;
  double mean_sent_;
};

}  // namespace

double Zone::worth() const {
  return std::inner_product(weights.begin(), weights.end(), activity.begin(), 0.0);
}

std::vector<Zone> redrawn(const Data& data, std::vector<Zone> zones, const Market& market,
                          int room) {
  std::ranges::stable_sort(zones, std::greater(), &Zone::worth);
  double mean_worth = 0;
  for (const Zone& zone : zones) mean_worth += zone.worth() / static_cast<double>(zones.size());
  Draughtsman draughtsman(data, market);
  for (const Zone& zone : zones) {
    if (zone.worth() >= zone_parameters.least_worth * mean_worth) draughtsman.regrow(zone);
  }
  draughtsman.seed(room);
  return std::move(draughtsman.zones);
}

}  // namespace lambdaplan::wireless
