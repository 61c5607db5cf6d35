#include "models/wireless/zones.hpp"

#include <algorithm>

namespace lambdaplan::wireless {
namespace {

constexpr double most_links_at_once = 9.5;
/// The two halves overlap, since a cut loses the interference across it.
constexpr double share_of_a_half = 0.68;
constexpr int most_splits = 4;

class Splitter {
 public:
  Splitter(const Data& data, const Master& whole)
      : data_(data), prices_(whole.link_prices()), worth_(whole.loads()) {
    for (int link = 0; link < data.links(); ++link) {
      worth_[link] *= prices_[link] / (whole.airtime() * data.channels);
    }
  }

  void split(Zone zone, int splits) {
    double worth = 0;
    double weighted_price = 1e-300;
    for (const int link : zone) {
      worth += worth_[link];
      weighted_price += worth_[link] * prices_[link];
    }
    // A set's weight over the typical price: its links, without the many that hardly count.
    if (splits == most_splits || worth * worth / weighted_price <= most_links_at_once) {
      return zones.push_back(std::move(zone));
    }
    sort_across_area(data_, worth_, zone);
    for (int half = 0; half < 2; ++half, std::ranges::reverse(zone)) {
      auto end = zone.begin();
      for (double taken = 0; taken < share_of_a_half * worth; ++end) taken += worth_[*end];
      split(Zone(zone.begin(), end), splits + 1);
    }
  }

  std::vector<Zone> zones;

 private:
  const Data& data_;
  std::vector<double> prices_;
  /// By link: what it adds to the weight of the mean set.
  std::vector<double> worth_;
};

}  // namespace

void sort_across_area(const Data& data, const std::vector<double>& weights,
                      std::vector<int>& links) {
  const auto middle = [&](int link, double Point::*axis) {
    return data.points[data.graph().tail[link]].*axis + data.points[data.graph().head[link]].*axis;
  };
  const auto spread = [&](double Point::*axis) {
    double mass = 0;
    double sum = 0;
    double squares = 0;
    for (const int link : links) {
      mass += weights[link];
      sum += weights[link] * middle(link, axis);
      squares += weights[link] * middle(link, axis) * middle(link, axis);
    }
    return squares * mass - sum * sum;
  };
  const auto [along, across] = spread(&Point::x) > spread(&Point::y)
                                   ? std::pair(&Point::x, &Point::y)
                                   : std::pair(&Point::y, &Point::x);
  std::ranges::stable_sort(links, {}, [&, along = along, across = across](int link) {
    return std::pair(middle(link, along), middle(link, across));
  });
}

std::vector<Zone> provable_zones(const Data& data, const Master& whole) {
  Splitter splitter(data, whole);
  splitter.split(all_links(data), 0);
  return std::move(splitter.zones);
}

}  // namespace lambdaplan::wireless
