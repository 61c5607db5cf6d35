#include "groom/linked_pricer.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/backend.hpp"
#include "kernels/parallel.hpp"
#include "network/setting.hpp"

namespace lambdaplan::groom {

LinkedPricer::LinkedPricer(LinkedMaster& master, optim::Monitor& monitor)
    : master_(master),
      data_(master.data),
      monitor_(monitor),
      lightpaths_(data_.fibres, master.planes, monitor),
      least_grooming_cost_(
          std::ranges::min(data_.commodities, {}, &Commodity::grooming_cost).grooming_cost),
      chains_(monitor.backend().dense_paths(monitor.threads())),
      graph_{data_.nodes(), std::vector<double>(master.pairs.size()),
             std::vector<double>(master.pairs.size())},
      queries_(data_.commodities.size()) {
  kernels::Digraph transit{data_.nodes(), {}, {}};
  for (int pair = 0; pair < std::ssize(master.pairs); ++pair) {
    if (master.pairs[pair].most == 0 || !data_.sites[pair / data_.nodes()].grooms) continue;
    transit.add_arc(pair / data_.nodes(), pair % data_.nodes());
    pair_of_arc_.push_back(pair);
  }
  base_paths_ = monitor.backend().shortest_paths<double>(
      kernels::PathBatch::from_every_node(std::move(transit), 1), monitor.threads());
}

double LinkedPricer::price() {
  lightpaths_.search(data_.channel_cost, master_.prices.channel, kernels::Want::predecessors);
  double bound = resource_value() + balance_pairs();
  find_base_distances();
  bound += price_chains();
  master_.mark_pairs_in_use();
  renew_routes();
  return bound;
}

double LinkedPricer::resource_value() const {
  const Multipliers& prices = master_.prices;
  double value = std::inner_product(prices.channel.begin(), prices.channel.end(),
                                    master_.planes.channels.begin(), 0.0);
  for (int node = 0; node < data_.nodes(); ++node) {
    value += prices.transmitter[node] * data_.sites[node].transmitters +
             prices.receiver[node] * data_.sites[node].receivers;
  }
  return value;
}

/// Moves each pair's prices until a lightpath just breaks even, unless its count is held at a
/// limit. A small profit on thousands of pairs would otherwise swamp the bound. Returns what is
/// left.
double LinkedPricer::balance_pairs() {
  Multipliers& prices = master_.prices;
  link_income_.assign(master_.pairs.size(), 0);
  link_share_.assign(master_.pairs.size(), 1);
  for (const CommodityBlock& commodity : master_.commodities) {
    for (const LinkedMaster::LinkRow& link : commodity.links) {
      link_income_[link.pair] += link.price * commodity.link_slope;
    }
  }
  double value = 0;
  for (int pair = 0; pair < std::ssize(master_.pairs); ++pair) {
    const LinkedMaster::PairBlock& block = master_.pairs[pair];
    graph_.weight[pair] = unlimited;
    if (block.most == 0) continue;
    const int source = pair / data_.nodes();
    const int target = pair % data_.nodes();
    const double route = lightpaths_.cheapest(source, target).distance;
    if (route == unlimited) continue;
    const double charge = data_.port_cost(source, target) + prices.transmitter[source] +
                          prices.receiver[target] + route;
    double price = prices.bandwidth(source, target);
    const double gain = price * data_.capacity + link_income_[pair] - charge;
    if (gain > 0 ? block.lightpaths > block.most - 0.5 : block.least > 0) {
      value += gain * (gain > 0 ? block.most : block.least);
    } else {
      price = std::max(0.0, charge - link_income_[pair]) / data_.capacity;
      if (link_income_[pair] > charge) link_share_[pair] = charge / link_income_[pair];
    }
    graph_.weight[pair] = price;
    if (block.lightpaths == 0 && (gain < 0 || block.routes.empty())) {
      prices.bandwidth(source, target) = price;
    }
  }
  return value;
}

void LinkedPricer::find_base_distances() {
  arc_weights_.clear();
  for (const int pair : pair_of_arc_) {
    arc_weights_.push_back(graph_.weight[pair] + least_grooming_cost_);
  }
  monitor_.in_kernel([&] { base_paths_->search(arc_weights_, kernels::Want::distances); });
  const kernels::TreeTable<double> distance = base_paths_->distances();
  for (int target = 0; target < data_.nodes(); ++target) {
    for (int node = 0; node < data_.nodes(); ++node) {
      graph_.onward[target * data_.nodes() + node] = distance(node, target);
    }
  }
}

/// For one unit of bandwidth.
double LinkedPricer::chain_charge(int commodity, const LinkedMaster::Pairs& chain) const {
  double charge = 0;
  for (const int pair : chain) {
    const LinkedMaster::LinkRow* const link = master_.commodities[commodity].link(pair);
    const double surcharge = link != nullptr ? link->price * link_share_[pair] / data_.capacity : 0;
    charge = graph_.weight[pair] + surcharge + data_.commodities[commodity].grooming_cost + charge;
  }
  return charge;
}

double LinkedPricer::price_chains() {
  const auto count = static_cast<int>(queries_.size());
  double value = 0;
  surcharges_.clear();
  for (int index = 0; index < count; ++index) {
    const Commodity& commodity = data_.commodities[index];
    const auto first = static_cast<int>(surcharges_.size());
    for (const LinkedMaster::LinkRow& link : master_.commodities[index].links) {
      if (link.price == 0) continue;
      const double price = link.price * link_share_[link.pair];
      surcharges_.push_back({link.pair, price / data_.capacity});
      value += price * master_.commodities[index].link_limit;
    }
    queries_[index] = {commodity.source,
                       commodity.target,
                       commodity.grooming_cost,
                       commodity.revenue,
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
    for (const LinkedMaster::ChainColumn& chain : master_.commodities[index].chains) {
      queries_[index].cutoff = std::min(queries_[index].cutoff, chain_charge(index, chain.pairs));
    }
  });
  monitor_.in_kernel([&] { chains_->search(graph_, queries_, surcharges_, answers_); });
  for_each_commodity([&](int index) { renew_chains(index, answers_[index]); });
  for (int index = 0; index < count; ++index) {
    value +=
        data_.commodities[index].volume * (data_.commodities[index].revenue - answers_[index].cost);
  }
  return value;
}

/// Drops the idle chains that are clearly dearer than the best, and the rows that only they needed.
void LinkedPricer::renew_chains(int commodity, const kernels::PathAnswer& answer) {
  CommodityBlock& block = master_.commodities[commodity];
  const double dear = queries_[commodity].cutoff + 0.01 * data_.commodities[commodity].revenue;
  std::erase_if(block.chains, [&](const LinkedMaster::ChainColumn& chain) {
    return chain.flow == 0 && chain_charge(commodity, chain.pairs) > dear;
  });
  std::erase_if(block.links, [&](const LinkedMaster::LinkRow& link) {
    return link.price == 0 &&
           std::ranges::none_of(block.chains, [&](const LinkedMaster::ChainColumn& chain) {
             return std::ranges::find(chain.pairs, link.pair) != chain.pairs.end();
           });
  });
  for (const kernels::PathAnswer::Path& path : std::span(answer.path, answer.paths)) {
    LinkedMaster::Pairs pairs(path.stops);
    int head = data_.commodities[commodity].target;
    for (int stop = 0; stop < path.stops; ++stop) {
      pairs[path.stops - 1 - stop] = path.stop[stop] * data_.nodes() + head;
      head = path.stop[stop];
    }
    if (!pairs.empty()) block.add_chain(pairs);
  }
}

void LinkedPricer::renew_routes() {
  const kernels::TreeTable<int> trees = lightpaths_.trees();
  kernels::parallel_ranges(
      monitor_.threads(), static_cast<int>(master_.pairs.size()), 1024,
      [&](int first, int end, int /*worker*/) {
        for (int pair = first; pair < end; ++pair) {
          std::vector<LinkedMaster::RouteColumn>& routes = master_.pairs[pair].routes;
          std::erase_if(
              routes, [](const LinkedMaster::RouteColumn& route) { return route.lightpaths == 0; });
          if (!master_.in_use[pair]) continue;
          Arcs channels =
              lightpaths_.cheapest_channels(trees, pair / data_.nodes(), pair % data_.nodes());
          if (std::ranges::find(routes, channels, &LinkedMaster::RouteColumn::channels) ==
              routes.end()) {
            routes.push_back({std::move(channels)});
          }
        }
      });
}

}  // namespace lambdaplan::groom
