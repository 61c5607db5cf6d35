#include "models/flexgrid/mixes.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include "base/text.hpp"

namespace lambdaplan::flexgrid {
namespace {

/// Half of what `verify` allows the rates to fall short.
constexpr double shortfall = 5e-10;
/// Sums of the same costs in another order count as equal.
constexpr double same_cost = 1 + 1e-13;
constexpr std::size_t most_partial_mixes = 20'000'000;

int widest_band(const Data& data) {
  return data.bands.empty() ? 0 : std::ranges::max(data.bands, {}, &Band::capacity).capacity;
}

/// A knapsack over the rate that is left to carry, which keeps every mix that no other beats.
class MixTable {
 public:
  MixTable(const Data& data, ModeSet allowed)
      : data_(data),
        most_slots_(widest_band(data)),
        counts_lightpaths_(
            std::ranges::any_of(data.channel_cost, [](double cost) { return cost > 0; })) {
    for (int mode = 0; mode < std::ssize(data.modes); ++mode) {
      if ((allowed & only(mode)) == 0) continue;
      singles_.push_back({{mode}, data.modes[mode].cost, data.modes[mode].slots, implied_by(mode)});
      densest_ = std::max(densest_, data.modes[mode].rate / data.modes[mode].slots);
    }
  }

  /// The least rate at or above `value` that may be a sum of rates, so that like values share a
  /// menu.
  [[nodiscard]] double rounded_up(double value) const {
    long long granule = 0;
    for (const Mix& single : singles_) {
      const double rate = data_.modes[single.modes.front()].rate;
      if (rate != std::floor(rate)) return value * (1 - shortfall);
      granule = std::gcd(granule, std::llround(rate));
    }
    const auto step = static_cast<double>(std::max(1LL, granule));
    return step * std::ceil(value * (1 - shortfall) / step);
  }

  const std::vector<Mix>& covering(double rate) {
    // The rates that are needed first are listed from the top down, and filled from the bottom up.
    std::map<double, std::vector<Mix>, std::greater<>> needed;
    if (!known_.contains(rate) && rate <= densest_ * most_slots_ * same_cost) needed[rate];
    for (const auto& [left, mixes] : needed) {
      for (const Mix& single : singles_) {
        const double rest = rest_after(left, single);
        if (rest > 0 && !known_.contains(rest)) needed[rest];
      }
      limits::require_within(needed.size(), most_partial_mixes / 100, "sums of the modes' rates");
    }
    std::for_each(needed.rbegin(), needed.rend(), [&](const auto& next) { fill(next.first); });
    return known_[rate];
  }

 private:
  [[nodiscard]] ModeSet implied_by(int mode) const {
    ModeSet implied = 0;
    for (int other = 0; other < std::ssize(data_.modes); ++other) {
      if (data_.modes[other].reach_km >= data_.modes[mode].reach_km &&
          std::ranges::equal(data_.noise.row(other), data_.noise.row(mode), std::less_equal()))
        implied |= only(other);
    }
    return implied;
  }

  /// To 13 digits, so that the order of the subtractions seldom matters.
  [[nodiscard]] double rest_after(double rate, const Mix& single) const {
    return rounded(rate - data_.modes[single.modes.front()].rate, 13);
  }

  [[nodiscard]] bool beats(const Mix& first, const Mix& second) const {
    return first.cost <= second.cost * same_cost && first.slots <= second.slots &&
           (first.implied & ~second.implied) == 0 &&
           (!counts_lightpaths_ || first.modes.size() <= second.modes.size());
  }

  void fill(double rate) {
    std::vector<Mix> mixes;
    const auto add = [&](const Mix& single, Mix mix) {
      mix.modes.insert(std::ranges::lower_bound(mix.modes, single.modes[0]), single.modes[0]);
      mix.cost += single.cost;
      mix.slots += single.slots;
      mix.implied |= single.implied;
      const auto is_better = [&](const Mix& other) { return beats(other, mix); };
      if (mix.slots > most_slots_ || std::ranges::any_of(mixes, is_better)) return;
      std::erase_if(mixes, [&](const Mix& other) { return beats(mix, other); });
      mixes.push_back(std::move(mix));
    };
    for (const Mix& single : singles_) {
      const double rest = rest_after(rate, single);
      if (rest <= 0) {
        add(single, {});
        continue;
      }
      for (const Mix& others : known_.at(rest)) add(single, others);
    }
    size_ += mixes.size();
    limits::require_within(size_, most_partial_mixes, "mixes of modes");
    known_[rate] = std::move(mixes);
  }

  const Data& data_;
  int most_slots_;
  bool counts_lightpaths_;
  std::vector<Mix> singles_;
  /// In Gbit/s for a slot.
  double densest_ = 0;
  std::map<double, std::vector<Mix>> known_;
  std::size_t size_ = 0;
};

/// Fastest first, and without those that another could replace in the same slots.
std::vector<int> useful_modes(const Data& data, ModeSet modes) {
  std::vector<int> useful;
  const auto replaces = [&](int first, int second) {
    const Mode& one = data.modes[first];
    const Mode& other = data.modes[second];
    return one.rate >= other.rate && one.slots <= other.slots && one.cost <= other.cost;
  };
  for (int mode = 0; mode < std::ssize(data.modes); ++mode) {
    if ((modes & only(mode)) == 0 ||
        std::ranges::any_of(useful, [&](int other) { return replaces(other, mode); }))
      continue;
    std::erase_if(useful, [&](int other) { return replaces(mode, other); });
    useful.push_back(mode);
  }
  std::ranges::stable_sort(useful, std::greater(), [&](int mode) { return data.modes[mode].rate; });
  return useful;
}

}  // namespace

void draw_up_menus(Data& data) {
  std::map<ModeSet, MixTable> tables;
  std::map<std::pair<ModeSet, double>, int> menu_of;
  for (Service& service : data.services) {
    MixTable& table = tables.try_emplace(service.modes, data, service.modes).first->second;
    const double rate = table.rounded_up(service.value);
    const auto [entry, is_new] = menu_of.try_emplace({service.modes, rate}, data.menus.size());
    if (is_new) data.menus.push_back(table.covering(rate));
    service.menu = entry->second;
  }
}

std::optional<std::vector<Modes>> all_mixes(const Data& data, double value, ModeSet modes,
                                            std::size_t most) {
  struct Partial {
    Modes modes;
    double rate_left;
    int slots_left;
    std::size_t next;
  };
  const std::vector<int> useful = useful_modes(data, modes);
  std::vector<Modes> mixes;
  std::vector<Partial> open{{{}, value * (1 - shortfall), widest_band(data), 0}};
  for (std::size_t steps = 0; !open.empty(); ++steps) {
    if (mixes.size() > most || steps > 100 * most) return std::nullopt;
    const Partial partial = std::move(open.back());
    open.pop_back();
    if (partial.rate_left <= 0) mixes.push_back(partial.modes);
    for (std::size_t rank = partial.next; partial.rate_left > 0 && rank < useful.size(); ++rank) {
      const Mode& mode = data.modes[useful[rank]];
      if (mode.slots > partial.slots_left) continue;
      open.push_back(
          {partial.modes, partial.rate_left - mode.rate, partial.slots_left - mode.slots, rank});
      open.back().modes.push_back(useful[rank]);
    }
  }
  return mixes;
}

}  // namespace lambdaplan::flexgrid
