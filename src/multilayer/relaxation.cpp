#include "multilayer/relaxation.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/backend.hpp"
#include "multilayer/fans.hpp"

namespace lambdaplan::multilayer {
namespace {

constexpr int steps_per_pricing = 60;
/// Where all traffic must be carried, the relaxation may still reject some, at this many times the
/// money scale. A dive can then never make it infeasible.
constexpr double rejection_penalty = 50;
/// Rounding a larger volume gains too little to pay for the row.
constexpr double largest_rounded_volume = 16;

/// A steeper row is weaker, so the slope is rounded up.
kernels::Rounding rounding_of(double volume) {
  const double whole = std::floor(volume);
  const double rest = volume - whole;
  if (volume > largest_rounded_volume || rest > 0.999 || rest <= 1e-6 * whole) return {};
  return {static_cast<int>(whole), std::nextafter(static_cast<float>(rest), 1.0F)};
}

/// Of all that each node sends or receives, in its busiest period.
std::vector<NodeRounding> node_roundings(const Layer& layer, int Commodity::*end) {
  Matrix<double> volumes(layer.nodes(), layer.periods);
  for (int index = 0; index < std::ssize(layer.commodities); ++index) {
    const Commodity& commodity = layer.commodities[index];
    for (int period = 0; period < layer.periods; ++period) {
      volumes(commodity.*end, period) +=
          commodity.volume / layer.capacity * layer.profile(index, period);
    }
  }
  std::vector<NodeRounding> roundings(layer.nodes());
  for (int node = 0; node < layer.nodes(); ++node) {
    const auto own = volumes.row(node);
    const auto busiest = std::ranges::max_element(own);
    roundings[node] = {rounding_of(*busiest), static_cast<int>(busiest - own.begin())};
  }
  return roundings;
}

kernels::TwoLayers two_layers(const Layer& layer, const Planes& planes, const Fans& fans,
                              const std::vector<NodeRounding>& sent,
                              const std::vector<NodeRounding>& received) {
  const auto scaled = [&](double money) { return static_cast<float>(money / layer.money_scale); };
  kernels::TwoLayers network{layer.fibres.outgoing,
                             {},
                             planes.count,
                             {},
                             {},
                             {},
                             {},
                             layer.most_parallel.cells(),
                             layer.periods,
                             {layer.profiles.begin(), layer.profiles.end()}};
  for (const double cost : layer.channel_cost) network.arc_cost.push_back(scaled(cost));
  for (int node = 0; node < layer.nodes(); ++node) {
    const Site& site = layer.sites[node];
    network.sites.push_back({scaled(site.transmitter_cost), scaled(site.receiver_cost),
                             sent[node].slope, received[node].slope, site.grooms, sent[node].period,
                             received[node].period});
  }
  for (const Intake& intake : layer.intakes) {
    kernels::TwoLayers::Site& site = network.sites[intake.node];
    site.limits_intake = true;
    site.most_excess =
        std::nextafter(static_cast<float>((intake.most - intake.free) / layer.capacity), INFINITY);
    site.excess_cost = std::nextafter(scaled(intake.excess_cost * layer.capacity), 0.0F);
  }
  for (const Commodity& commodity : layer.commodities) {
    const double volume = commodity.volume / layer.capacity;
    network.commodities.push_back({commodity.source, commodity.target, volume,
                                   layer.carries_all
                                       ? rejection_penalty
                                       : commodity.revenue * layer.capacity / layer.money_scale,
                                   scaled(commodity.grooming_cost * layer.capacity), 0, 0, 0});
  }
  using Kind = kernels::TwoLayers::Commodity;
  for (const auto& [all, fan_of] : {std::pair(&fans.outward, &Kind::outward),
                                    {&fans.inward, &Kind::inward},
                                    {&fans.direct, &Kind::direct}}) {
    for (const Fan& fan : *all) {
      double volume = 0;
      for (const int member : fan) {
        network.commodities[member].*fan_of = static_cast<int>(network.fans.size());
        volume += network.commodities[member].volume;
      }
      network.fans.push_back({rounding_of(volume), static_cast<int>(network.members.size()),
                              static_cast<int>(fan.size())});
      network.members.insert(network.members.end(), fan.begin(), fan.end());
    }
  }
  return network;
}

}  // namespace

Relaxation::Relaxation(const Layer& layer, const Planes& planes, const Multipliers& start,
                       optim::Monitor& monitor)
    : layer_(layer),
      planes_(planes),
      monitor_(monitor),
      rows_{static_cast<int>(planes.channels.size()), layer.nodes(), layer.periods},
      sent_(node_roundings(layer, &Commodity::source)),
      received_(node_roundings(layer, &Commodity::target)),
      network_(two_layers(layer, planes, fans_of(layer), sent_, received_)),
      kernel_(monitor.backend().relaxation(network_, monitor.workers())),
      penalties_(layer.required_revenue()) {
  for (int pair = 0; pair < layer.pairs(); ++pair) {
    limits_.push_back({pair, 0, 0, layer.most_parallel.cells()[pair]});
  }
  for (const Commodity& commodity : layer.commodities) {
    if (layer.carries_all)
      penalties_ += rejection_penalty * layer.money_scale * commodity.volume / layer.capacity;
  }
  lay({}, std::vector(layer.pairs(), true));
  std::vector<float> shared;
  for (const auto* prices : {&start.channel, &start.transmitter, &start.receiver}) {
    for (const double price : *prices) {
      shared.push_back(static_cast<float>(price / layer.money_scale));
    }
  }
  shared.resize(rows_.size());
  std::vector<float> bandwidth;
  for (const double price : start.bandwidth.cells()) {
    bandwidth.push_back(static_cast<float>(price * layer.capacity / layer.money_scale));
  }
  kernel_->start_from(shared, bandwidth);
}

void Relaxation::lay(const std::vector<OpticalPath>& paths, const PairSet& is_open) {
  std::vector<double> room = planes_.channels;
  room.resize(rows_.size());
  for (int node = 0; node < layer_.nodes(); ++node) {
    room[rows_.transmitter(node)] = layer_.sites[node].transmitters;
    room[rows_.receiver(node)] = layer_.sites[node].receivers;
    room[rows_.sent(node)] = sent_[node].limit(0);
    room[rows_.received(node)] = received_[node].limit(0);
  }
  for (const Intake& intake : layer_.intakes) {
    for (int period = 0; period < layer_.periods; ++period)
      room[rows_.intake(period, intake.node)] = intake.free / layer_.capacity;
  }
  std::vector<int> laid(layer_.pairs());
  fixed_cost_ = penalties_;
  for (const OpticalPath& path : paths) {
    const int source = layer_.fibres.source_of(path);
    const int target = layer_.fibres.target_of(path);
    const int plane = planes_.of_wavelength[path.wavelength];
    for (const int arc : path.arcs) --room[plane * layer_.fibres.arcs() + arc];
    --room[rows_.transmitter(source)];
    --room[rows_.receiver(target)];
    room[rows_.sent(source)] += sent_[source].slope;
    room[rows_.received(target)] += received_[target].slope;
    ++laid[layer_.pair_of(path)];
    fixed_cost_ += layer_.lightpath_cost(path);
  }
  kernel_->limit_rows(room);
  for (int pair = 0; pair < layer_.pairs(); ++pair) {
    if (std::exchange(limits_[pair].laid, laid[pair]) != laid[pair]) changed_.push_back(pair);
    const auto beyond_laid = [&](const Matrix<int>& counts) {
      return is_open[pair] ? std::max(0, counts.cells()[pair] - laid[pair]) : 0;
    };
    limit(pair, beyond_laid(layer_.least_parallel), beyond_laid(layer_.most_parallel));
  }
}

void Relaxation::limit(int pair, int least, int most) {
  kernels::PairLimits& limits = limits_[pair];
  if (limits.least == least && limits.most == most) return;
  limits.least = least;
  limits.most = most;
  changed_.push_back(pair);
}

double Relaxation::price(kernels::Breadth breadth) {
  std::vector<kernels::PairLimits> changes;
  for (const int pair : std::exchange(changed_, {})) changes.push_back(limits_[pair]);
  return monitor_.in_kernel([&] {
    if (!changes.empty()) kernel_->limit_pairs(changes);
    return kernel_->price(breadth) * layer_.money_scale - fixed_cost_;
  });
}

double Relaxation::improve() {
  return monitor_.in_kernel([&] { return kernel_->improve(steps_per_pricing); }) *
             layer_.money_scale -
         fixed_cost_;
}

double Relaxation::prove(kernels::Breadth breadth) {
  const double bound = price(breadth);
  if (bound < bound_) {
    proof_ = kernel_->proof();
    bound_ = bound;
  }
  return bound;
}

void Relaxation::converge(kernels::Breadth breadth, double tolerance, double until) {
  std::vector<double> bounds;
  while (monitor_.next_iteration()) {
    const double bound = prove(breadth);
    const double best = bounds.empty() ? bound : std::min(bound, bounds.back());
    bounds.push_back(best);
    monitor_.offer_bound(layer_.objective(bound));
    monitor_.report();
    const double profit = improve();
    const std::size_t window = (breadth.links_all ? 10 : 3) + bounds.size() / 5;
    const double slight = tolerance * std::max(std::abs(best), layer_.money_scale);
    const bool has_settled = bounds.size() > window &&
                             bounds[bounds.size() - 1 - window] - best <= slight &&
                             best - profit <= 10 * slight;
    if (has_settled || monitor_.spent() > until) break;
  }
}

std::vector<kernels::PairUse> Relaxation::pairs() { return kernel_->pairs(); }
std::vector<kernels::Chain> Relaxation::chains() { return kernel_->chains(); }

std::vector<double> Relaxation::arc_prices() {
  const std::vector<float> shared = kernel_->shared_prices();
  return multilayer::arc_prices(layer_, planes_, {shared.begin(), shared.begin() + rows_.channels});
}

Proof Relaxation::proof() const {
  Proof proof(layer_, planes_.count);
  if (bound_ > proof.bound) return proof;
  proof.bound = bound_;
  const double money = layer_.money_scale;
  auto shared = proof_.shared.begin();
  for (auto* prices : {&proof.prices.channel, &proof.prices.transmitter, &proof.prices.receiver,
                       &proof.sent, &proof.received}) {
    for (double& price : *prices) price = *shared++ * money;
  }
  for (double& price : proof.prices.intake.cells()) price = *shared++ * money / layer_.capacity;
  for (int cell = 0; cell < std::ssize(proof_.bandwidth); ++cell) {
    const float intake = proof_.shared[rows_.intake(cell / layer_.pairs(), cell % layer_.nodes())];
    if (std::isfinite(proof_.bandwidth[cell])) {
      proof.prices.bandwidth.cells()[cell] =
          (proof_.bandwidth[cell] - intake) * money / layer_.capacity;
    }
  }
  for (int pair = 0; pair < layer_.pairs(); ++pair) {
    if (proof_.held[pair] != 0) proof.parallel.push_back({pair, proof_.held[pair] * money});
  }
  std::ranges::transform(sent_, proof.sent_period.begin(), &NodeRounding::period);
  std::ranges::transform(received_, proof.received_period.begin(), &NodeRounding::period);
  int last_fan = -1;
  for (const auto [fan, pair, price] : proof_.links) {
    if (price == 0) continue;
    if (std::exchange(last_fan, fan) != fan) {
      const auto members = network_.members.begin() + network_.fans[fan].first_member;
      proof.fans.push_back({{members, members + network_.fans[fan].members}, {}});
    }
    proof.fans.back().links.push_back({pair, price * money});
  }
  return proof;
}

}  // namespace lambdaplan::multilayer
