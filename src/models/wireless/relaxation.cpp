#include "models/wireless/relaxation.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "kernels/parallel.hpp"
#include "models/wireless/heaviest_set.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::wireless {
namespace {

constexpr int sets_per_zone = 48;
constexpr int rounds_between_cuts = 10;
constexpr std::size_t most_proven_links = 3000;
/// A link lighter than this share of the heaviest counts as free, which only makes paths cheaper.
constexpr double negligible = 0.002;
/// In units of the heaviest set met.
constexpr std::array ramps{8.0, 2.0, 1.1, 0.6, 0.42, 0.27, 0.0};
constexpr int most_moves = 80;
/// The mean prices stand for about this part of the rounds so far, the latest.
constexpr double memory_divisor = 6;

/// Infinite if no proof is finished in time.
double tightest_limit(const HeaviestSet& sets, double heaviest,
                      const std::function<bool(std::int64_t)>& gives_up) {
  double best = unlimited;
  for (const double ramp : ramps) {
    const std::optional<double> limit = sets.limit(ramp * heaviest, gives_up);
    if (!limit) break;
    best = std::min(best, *limit);
  }
  return best;
}

}  // namespace

Relaxation::Relaxation(const Data& data, const std::vector<Zone>& zones,
                       const std::vector<double>& start, PatternSearch& search,
                       optim::Monitor& monitor)
    : data_(data),
      search_(search),
      monitor_(monitor),
      master_(data, zones, data.channels, equipment_rows(data), start, monitor),
      routing_(data, monitor),
      sets_(zones.size(), std::vector<Pattern>(sets_per_zone, Pattern(1))),
      weights_(zones.size(), std::vector<double>(data.links())),
      row_charges_(data.links()) {}

void Relaxation::round() {
  master_.add_paths();
  const std::vector<std::vector<double>> weights = master_.link_weights();
  // The rows alone prove a bound, with no search.
  if (master_.row_worth() > 0) {
    monitor_.offer_bound(
        data_.multiple(routing_.search(master_.row_charges()) / master_.row_worth()));
  }

  const double newest = 1 / (1 + rounds_ / memory_divisor);
  const auto blend = [&](double mean, double value) { return mean + newest * (value - mean); };
  row_worth_ = blend(row_worth_, master_.row_worth());
  std::ranges::transform(row_charges_, master_.row_charges(), row_charges_.begin(), blend);
  for (int zone = 0; zone < std::ssize(sets_); ++zone) {
    std::ranges::transform(weights_[zone], weights[zone], weights_[zone].begin(), blend);
    search_.improve(sets_[zone], weights[zone], std::min(most_moves, 10 + rounds_ / 3));
    for (const Pattern& set : sets_[zone]) master_.add_pattern(zone, set, weights[zone]);
  }
  master_.improve();
  if (++rounds_ % rounds_between_cuts == 0) add_cuts();
}

/// With one channel the sets keep every blossom inequality anyway.
void Relaxation::add_cuts() {
  if (data_.channels == 1 || master_.rows().rows() > 5 * data_.nodes()) return;
  std::vector<double> activity = master_.loads();
  for (double& load : activity) load /= master_.airtime();
  LoadRows rows = master_.rows();
  if (add_blossom_rows(data_, activity, rounds_between_cuts, rows) > 0) {
    master_.extend_rows(std::move(rows));
  }
}

void Relaxation::prove(double until, std::int64_t most_sets) {
  const auto zones = static_cast<int>(sets_.size());
  std::vector<double> lengths = row_charges_;
  std::vector<std::vector<int>> links;
  std::vector<double> heaviest(zones);
  for (int zone = 0; zone < zones; ++zone) {
    const std::vector<double>& weights = weights_[zone];
    links.push_back(heaviest_links(weights, most_proven_links));
    std::erase_if(links.back(), [&, most = std::ranges::max(weights)](int link) {
      return weights[link] < negligible * most;
    });
    for (const int link : links.back()) lengths[link] += weights[link];
    search_.improve(sets_[zone], weights, most_moves);
    for (const Pattern& set : sets_[zone]) {
      heaviest[zone] = std::max(heaviest[zone], weight_of(set, weights));
    }
  }
  const double cost = routing_.search(lengths);
  const auto bound = [&] {
    return data_.multiple(
        cost /
        (row_worth_ + data_.channels * std::accumulate(heaviest.begin(), heaviest.end(), 0.0)));
  };
  // The sets met so far show the best that a proof could give.
  if (!(bound() < *monitor_.bound()) || monitor_.expired()) return;

  const double share =
      (until - monitor_.spent()) / std::ceil(zones / static_cast<double>(monitor_.threads()));
  kernels::parallel_for(monitor_.threads(), zones, [&](int zone, int /*worker*/) {
    const double deadline = monitor_.spent() + share;
    heaviest[zone] = tightest_limit(
        {data_, weights_[zone], links[zone]}, heaviest[zone], [&](std::int64_t tried) {
          return monitor_.expired() ||
                 (monitor_.repeatable() ? tried > most_sets : monitor_.spent() > deadline);
        });
  });
  monitor_.offer_bound(bound());
}

}  // namespace lambdaplan::wireless
