#include "groom/packer.hpp"

#include <algorithm>
#include <cmath>

#include "groom/good_chains.hpp"

namespace lambdaplan::groom {
namespace {

constexpr int sweeps_per_iteration = 20;
constexpr double sweeps_per_effort = 500;
constexpr double first_stiffness = 0.05;
constexpr double last_stiffness = 200;
constexpr double first_packing_temperature = 0.008;
constexpr double last_packing_temperature = 0.001;

float between(double first, double last, double progress) {
  return static_cast<float>(first * std::pow(last / first, progress));
}

}  // namespace

Packer::Packer(const Data& data, const Design& design, const Matrix<double>& prices, Random random,
               const optim::Monitor& monitor)
    : data_(data), random_(random) {
  Matrix<int> trunk_of(data.nodes(), data.nodes());
  for (int source = 0; source < data.nodes(); ++source) {
    for_each_member(design.joined().from.row(source), [&](int target) {
      trunk_of(source, target) = static_cast<int>(trunks_.size());
      trunks_.push_back(
          {-static_cast<float>(design.parallel(source, target)),
           static_cast<float>(prices(source, target) * data.capacity / data.money_scale)});
      pair_of_trunk_.push_back(source * data.nodes() + target);
    });
  }
  GoodChains good(data, design, prices);
  for (const Commodity& commodity : data.commodities) {
    if (monitor.expired()) break;
    add_commodity(commodity, good.of(commodity), trunk_of);
  }
}

/// All flows start on the best option.
void Packer::add_commodity(const Commodity& commodity, const std::vector<Chain>& chains,
                           const Matrix<int>& trunk_of) {
  if (chains.size() == 1 && chains.front().empty()) return;
  const auto first_option = static_cast<int>(options_.size());
  for (const Chain& pairs : chains) {
    const auto first_trunk = static_cast<int>(option_trunks_.size());
    for (const int pair : pairs) option_trunks_.push_back(trunk_of.cells()[pair]);
    const double margin =
        pairs.empty() ? 0 : commodity.margin(pairs.size()) * data_.capacity / data_.money_scale;
    options_.push_back(
        {first_trunk, static_cast<int>(option_trunks_.size()), static_cast<float>(margin)});
  }
  for (int flows = commodity.first_flows; flows < commodity.end_flows; ++flows) {
    items_.push_back({flows, first_option, static_cast<int>(chains.size()),
                      static_cast<int>(counts_.size()), data_.flows[flows].count,
                      static_cast<float>(data_.flows[flows].size / data_.capacity)});
    counts_.resize(counts_.size() + chains.size());
    shift(items_.back(), 0, items_.back().count);
  }
}

void Packer::shift(const Item& item, int option, int change) {
  counts_[item.first_count + option] += change;
  const Option& chain = options_[item.first_option + option];
  for (int slot = chain.first_trunk; slot < chain.end_trunk; ++slot) {
    trunks_[option_trunks_[slot]].excess += static_cast<float>(change) * item.size;
  }
}

/// Takes some of an item's flows off their chain, and puts them on the one that now looks best.
void Packer::reconsider(const Item& item, float stiffness, float temperature) {
  int from = 0;
  for (int flow = random_.below(item.count); flow >= counts_[item.first_count + from]; ++from) {
    flow -= counts_[item.first_count + from];
  }
  const int moved = 1 + random_.below(std::max(1, counts_[item.first_count + from] / 4));
  shift(item, from, -moved);

  const float amount = static_cast<float>(moved) * item.size;
  int best = from;
  float best_gain = -INFINITY;
  for (int option = 0; option < item.options; ++option) {
    const Option& chain = options_[item.first_option + option];
    float penalty = 0;
    for (int slot = chain.first_trunk; slot < chain.end_trunk; ++slot) {
      const Trunk& trunk = trunks_[option_trunks_[slot]];
      const float slope = trunk.price + stiffness * trunk.excess;
      const float before = std::max(0.0F, slope);
      const float after = std::max(0.0F, slope + stiffness * amount);
      penalty += after * after - before * before;
    }
    const float gain = amount * chain.margin - penalty / (2 * stiffness) +
                       temperature * static_cast<float>(random_.uniform());
    if (gain > best_gain) {
      best = option;
      best_gain = gain;
    }
  }
  shift(item, best, moved);
}

void Packer::anneal(double effort, double until, optim::Monitor& monitor) {
  const double began = monitor.spent();
  double progress = 0;
  for (int done = 0; progress < 1 && monitor.next_iteration(); done += sweeps_per_iteration) {
    const float stiffness = between(first_stiffness, last_stiffness, progress);
    const float temperature =
        between(first_packing_temperature, last_packing_temperature, progress);
    const float price_step = 0.05F * std::min(stiffness, 1.0F);
    for (int sweep = 0; sweep < sweeps_per_iteration; ++sweep) {
      for (const Item& item : items_) {
        if (item.options > 1) reconsider(item, stiffness, temperature);
      }
      for (Trunk& trunk : trunks_) {
        trunk.price = std::max(0.0F, trunk.price + price_step * trunk.excess);
      }
    }
    progress =
        std::max(done / (sweeps_per_effort * effort), (monitor.spent() - began) / (until - began));
  }
}

void Packer::load(Editor& editor) const {
  // Largest first, which fills parallel lightpaths exactly if the sizes divide one another.
  std::vector<Item> items = items_;
  std::ranges::stable_sort(items, std::greater(), &Item::size);
  for (const Item& item : items) {
    for (int option = 0; option < item.options; ++option) {
      const Option& chain = options_[item.first_option + option];
      Chain pairs;
      for (int slot = chain.first_trunk; slot < chain.end_trunk; ++slot) {
        pairs.push_back(pair_of_trunk_[option_trunks_[slot]]);
      }
      if (!pairs.empty()) {
        editor.router.place_along(item.flows, pairs, counts_[item.first_count + option]);
      }
    }
  }
  editor.design.forget();
}

}  // namespace lambdaplan::groom
