#include "linked/pricer.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/backend.hpp"
#include "kernels/dense_answer.hpp"
#include "kernels/parallel.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::linked {
namespace {

/// For each unit of a commodity's profile.
double least_grooming_cost(const Layer& layer) {
  double least = unlimited;
  for (int index = 0; index < std::ssize(layer.commodities); ++index) {
    double units = 0;
    for (int period = 0; period < layer.periods; ++period) units += layer.profile(index, period);
    least = std::min(least, layer.commodities[index].grooming_cost / units);
  }
  return least;
}

}  // namespace

Pricer::Pricer(Master& master, optim::Monitor& monitor)
    : master_(master),
      layer_(master.layer),
      monitor_(monitor),
      lightpaths_(layer_.fibres, master.planes, monitor),
      least_grooming_cost_(least_grooming_cost(layer_)),
      chains_(monitor.backend().dense_paths(monitor.threads())),
      graph_{layer_.nodes(), std::vector<double>(layer_.periods * master.pairs.size()),
             std::vector<double>(layer_.periods * master.pairs.size()), layer_.periods,
             layer_.profiles},
      queries_(layer_.commodities.size()) {
  kernels::Digraph transit{layer_.nodes(), {}, {}};
  for (int pair = 0; pair < std::ssize(master.pairs); ++pair) {
    if (master.pairs[pair].most == 0 || !layer_.sites[pair / layer_.nodes()].grooms) continue;
    transit.add_arc(pair / layer_.nodes(), pair % layer_.nodes());
    pair_of_arc_.push_back(pair);
  }
  base_paths_ = monitor.backend().shortest_paths<double>(
      kernels::PathBatch::from_every_node(std::move(transit), layer_.periods), monitor.threads());
  base_paths_->give_up_when([&monitor] { return monitor.expired(); });
  chains_->give_up_when([&monitor] { return monitor.expired(); });
}

double Pricer::price() {
  lightpaths_.search(layer_.channel_cost, master_.prices.channel, kernels::Want::predecessors);
  double bound = resource_value() + balance_pairs();
  find_base_distances();
  if (base_paths_->gave_up()) return unlimited;
  bound += price_chains();
  if (chains_->gave_up()) return unlimited;
  master_.mark_pairs_in_use();
  renew_routes();
  return bound;
}

double Pricer::resource_value() const {
  const Multipliers& prices = master_.prices;
  double value = std::inner_product(prices.channel.begin(), prices.channel.end(),
                                    master_.planes.channels.begin(), 0.0);
  for (int node = 0; node < layer_.nodes(); ++node) {
    value += prices.transmitter[node] * layer_.sites[node].transmitters +
             prices.receiver[node] * layer_.sites[node].receivers;
  }
  for (const Intake& intake : layer_.intakes) {
    for (int period = 0; period < layer_.periods; ++period) {
      const double price = prices.intake(period, intake.node);
      value += price * intake.free +
               std::max(0.0, price - intake.excess_cost) * (intake.most - intake.free);
    }
  }
  return value;
}

/// Moves each pair's prices until a lightpath just breaks even, unless its count is held at a
/// limit. A small profit on thousands of pairs would otherwise swamp the bound. Returns what is
/// left.
double Pricer::balance_pairs() {
  link_income_.assign(master_.pairs.size(), 0);
  link_share_.assign(master_.pairs.size(), 1);
  for (const CommodityBlock& commodity : master_.commodities) {
    for (const Master::LinkRow& link : commodity.links) {
      link_income_[link.pair] += link.price * commodity.link_slope;
    }
  }
  double value = 0;
  std::ranges::fill(graph_.weight, unlimited);
  for (int pair = 0; pair < layer_.pairs(); ++pair) {
    if (master_.pairs[pair].most > 0) value += balance_pair(pair);
  }
  return value;
}

double Pricer::balance_pair(int pair) {
  Multipliers& prices = master_.prices;
  const Master::PairBlock& block = master_.pairs[pair];
  const int source = pair / layer_.nodes();
  const int target = pair % layer_.nodes();
  const double route = lightpaths_.cheapest(source, target).distance;
  if (route == unlimited) return 0;
  const double charge = layer_.port_cost(source, target) + prices.transmitter[source] +
                        prices.receiver[target] + route;
  const auto price_in = [&](int period) -> double& {
    return prices.bandwidth(period * layer_.nodes() + source, target);
  };
  double total = 0;
  for (int period = 0; period < layer_.periods; ++period) total += price_in(period);
  const double gain = total * layer_.capacity + link_income_[pair] - charge;
  const bool is_held = gain > 0 ? block.lightpaths > block.most - 0.5 : block.least > 0;
  const double balanced =
      is_held ? total : std::max(0.0, charge - link_income_[pair]) / layer_.capacity;
  if (!is_held && link_income_[pair] > charge) link_share_[pair] = charge / link_income_[pair];

  for (int period = 0; period < layer_.periods; ++period) {
    const double price = balanced < total ? price_in(period) * (balanced / total)
                                          : price_in(period) + (balanced - total) / layer_.periods;
    graph_.weight[period * layer_.pairs() + pair] = price + prices.intake(period, target);
    if (block.lightpaths == 0 && (gain < 0 || block.routes.empty())) price_in(period) = price;
  }
  return is_held ? gain * (gain > 0 ? block.most : block.least) : 0;
}

void Pricer::find_base_distances() {
  arc_weights_.clear();
  for (int period = 0; period < layer_.periods; ++period) {
    for (const int pair : pair_of_arc_) {
      arc_weights_.push_back(graph_.weight[period * layer_.pairs() + pair] + least_grooming_cost_);
    }
  }
  monitor_.in_kernel([&] { base_paths_->search(arc_weights_, kernels::Want::distances); });
  const kernels::TreeTable<double> distance = base_paths_->distances();
  auto onward = graph_.onward.begin();
  for (int period = 0; period < layer_.periods; ++period) {
    for (int target = 0; target < layer_.nodes(); ++target) {
      for (int node = 0; node < layer_.nodes(); ++node) {
        *onward++ = distance(node * layer_.periods + period, target);
      }
    }
  }
}

/// For one unit of bandwidth.
double Pricer::chain_charge(int commodity, const Master::Pairs& chain) const {
  double charge = 0;
  for (const int pair : chain) {
    const Master::LinkRow* const link = master_.commodities[commodity].link(pair);
    const double surcharge =
        link != nullptr ? link->price * link_share_[pair] / layer_.capacity : 0;
    const double* const mix =
        layer_.periods == 1 ? nullptr : &graph_.mix[commodity * layer_.periods];
    const double weight = kernels::mixed(&graph_.weight[pair], layer_.pairs(), layer_.periods, mix);
    charge = weight + surcharge + layer_.commodities[commodity].grooming_cost + charge;
  }
  return charge;
}

double Pricer::price_chains() {
  const auto count = static_cast<int>(queries_.size());
  double value = 0;
  surcharges_.clear();
  for (int index = 0; index < count; ++index) {
    const Commodity& commodity = layer_.commodities[index];
    const auto first = static_cast<int>(surcharges_.size());
    for (const Master::LinkRow& link : master_.commodities[index].links) {
      if (link.price == 0) continue;
      const double price = link.price * link_share_[link.pair];
      surcharges_.push_back({link.pair, price / layer_.capacity});
      value += price * master_.commodities[index].link_limit;
    }
    queries_[index] = {commodity.source,
                       commodity.target,
                       commodity.grooming_cost,
                       layer_.carries_all ? unlimited : commodity.revenue,
                       first,
                       static_cast<int>(surcharges_.size())};
  }
  const auto for_each_commodity = [&](const auto& visit) {
    kernels::parallel_ranges(monitor_.threads(), count, 256,
                             [&](int first, int end, int /*worker*/) {
                               for (int index = first; index < end; ++index) visit(index);
                             });
  };
  for_each_commodity([&](int index) {
    for (const Master::ChainColumn& chain : master_.commodities[index].chains) {
      queries_[index].cutoff = std::min(queries_[index].cutoff, chain_charge(index, chain.pairs));
    }
  });
  monitor_.in_kernel([&] { chains_->search(graph_, queries_, surcharges_, answers_); });
  if (chains_->gave_up()) return unlimited;
  for_each_commodity([&](int index) { renew_chains(index, answers_[index]); });
  for (int index = 0; index < count; ++index) {
    value += layer_.commodities[index].volume *
             (layer_.commodities[index].revenue - answers_[index].cost);
  }
  return value;
}

/// Drops the idle chains that are clearly dearer than the best, and the rows that only they needed.
void Pricer::renew_chains(int commodity, const kernels::PathAnswer& answer) {
  CommodityBlock& block = master_.commodities[commodity];
  const double dear = queries_[commodity].cutoff + 0.01 * layer_.money_scale / layer_.capacity;
  std::erase_if(block.chains, [&](const Master::ChainColumn& chain) {
    return chain.flow == 0 && chain_charge(commodity, chain.pairs) > dear;
  });
  std::erase_if(block.links, [&](const Master::LinkRow& link) {
    return link.price == 0 &&
           std::ranges::none_of(block.chains, [&](const Master::ChainColumn& chain) {
             return std::ranges::find(chain.pairs, link.pair) != chain.pairs.end();
           });
  });
  for (const kernels::PathAnswer::Path& path : std::span(answer.path, answer.paths)) {
    Master::Pairs pairs(path.stops);
    int head = layer_.commodities[commodity].target;
    for (int stop = 0; stop < path.stops; ++stop) {
      pairs[path.stops - 1 - stop] = path.stop[stop] * layer_.nodes() + head;
      head = path.stop[stop];
    }
    if (!pairs.empty()) block.add_chain(pairs);
  }
}

void Pricer::renew_routes() {
  const kernels::TreeTable<int> trees = lightpaths_.trees();
  kernels::parallel_ranges(
      monitor_.threads(), static_cast<int>(master_.pairs.size()), 1024,
      [&](int first, int end, int /*worker*/) {
        for (int pair = first; pair < end; ++pair) {
          std::vector<Master::RouteColumn>& routes = master_.pairs[pair].routes;
          std::erase_if(routes,
                        [](const Master::RouteColumn& route) { return route.lightpaths == 0; });
          if (!master_.in_use[pair]) continue;
          Arcs channels =
              lightpaths_.cheapest_channels(trees, pair / layer_.nodes(), pair % layer_.nodes());
          if (std::ranges::find(routes, channels, &Master::RouteColumn::channels) == routes.end()) {
            routes.push_back({std::move(channels)});
          }
        }
      });
}

}  // namespace lambdaplan::linked
