#include "groom/linked_master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lambdaplan::groom {
namespace {

// The linear program counts bandwidth in lightpaths and money in what a full one earns, so these
// typical sizes of its prices and values hold in any units.
constexpr double channel_scale = 0.05;
constexpr double port_scale = 0.1;
constexpr double bandwidth_scale = 0.2;
constexpr double amount_scale = 0.3;

}  // namespace

const LinkedMaster::LinkRow* LinkedMaster::CommodityBlock::link(int pair) const {
  const auto found = std::ranges::lower_bound(links, pair, {}, &LinkRow::pair);
  return found != links.end() && found->pair == pair ? &*found : nullptr;
}

void LinkedMaster::CommodityBlock::add_chain(const Pairs& pairs) {
  if (std::ranges::find(chains, pairs, &ChainColumn::pairs) != chains.end()) return;
  chains.push_back({pairs});
  if (link_slope == 0) return;
  for (const int pair : pairs) {
    const auto place = std::ranges::lower_bound(links, pair, {}, &LinkRow::pair);
    if (place == links.end() || place->pair != pair) links.insert(place, {pair});
  }
}

LinkedMaster::LinkedMaster(const Data& problem, const Planes& wavelength_planes, Multipliers start)
    : data(problem),
      planes(wavelength_planes),
      prices(std::move(start)),
      pairs(data.most_parallel.cells().size()) {
  for (const Commodity& commodity : data.commodities) {
    const double volume = commodity.volume / data.capacity;
    const double whole = std::floor(volume);
    commodities.push_back({volume, volume - whole, whole * (1 - (volume - whole)), {}, {}});
  }
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    pairs[pair].most = data.most_parallel.cells()[pair];
  }
}

void LinkedMaster::mark_pairs_in_use() {
  in_use.assign(pairs.size(), false);
  for (const CommodityBlock& commodity : commodities) {
    for (const ChainColumn& chain : commodity.chains) {
      for (const int pair : chain.pairs) in_use[pair] = true;
    }
  }
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    if (pairs[pair].least > 0 || pairs[pair].lightpaths > 0) in_use[pair] = true;
  }
}

void LinkedMaster::improve(int iterations, const optim::Monitor& monitor) {
  lp_.clear();
  add_rows();
  add_chain_columns();
  add_route_columns();
  lp_.iterate(iterations, monitor);
  read_solution();
}

/// Channels, transmitters and receivers come first, in that order.
void LinkedMaster::add_rows() {
  const auto add = [&](double limit, double price, double scale) {
    return lp_.add_row(limit, price / data.money_scale, scale);
  };
  for (std::size_t row = 0; row < planes.channels.size(); ++row) {
    add(planes.channels[row], prices.channel[row], channel_scale);
  }
  for (int node = 0; node < data.nodes(); ++node) {
    add(data.sites[node].transmitters, prices.transmitter[node], port_scale);
  }
  for (int node = 0; node < data.nodes(); ++node) {
    add(data.sites[node].receivers, prices.receiver[node], port_scale);
  }
  capacity_row_.resize(pairs.size());
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    if (in_use[pair]) {
      capacity_row_[pair] = add(0, prices.bandwidth.cells()[pair] * data.capacity, bandwidth_scale);
    }
  }

  first_link_.assign(pairs.size() + 2, 0);
  for (CommodityBlock& commodity : commodities) {
    for (LinkRow& link : commodity.links) {
      if (!in_use[link.pair]) continue;
      link.row = add(commodity.link_limit, link.price, bandwidth_scale);
      ++first_link_[link.pair + 2];
    }
  }
  std::partial_sum(first_link_.begin(), first_link_.end(), first_link_.begin());
  links_by_pair_.resize(first_link_.back());
  for (const CommodityBlock& commodity : commodities) {
    for (const LinkRow& link : commodity.links) {
      if (in_use[link.pair]) {
        links_by_pair_[first_link_[link.pair + 1]++] = {link.row,
                                                        static_cast<float>(commodity.link_slope)};
      }
    }
  }
}

void LinkedMaster::add_chain_columns() {
  for (std::size_t index = 0; index < commodities.size(); ++index) {
    const CommodityBlock& commodity = commodities[index];
    if (commodity.chains.empty()) continue;
    lp_.add_group(0, commodity.volume);
    for (const ChainColumn& chain : commodity.chains) {
      lp_.add_column(
          data.capacity * data.commodities[index].margin(chain.pairs.size()) / data.money_scale,
          chain.flow, amount_scale * std::min(commodity.volume, 1.0));
      for (const int pair : chain.pairs) {
        lp_.add_entry(capacity_row_[pair], 1);
        if (const LinkRow* const link = commodity.link(pair)) lp_.add_entry(link->row, 1);
      }
    }
  }
}

void LinkedMaster::add_route_columns() {
  const auto first_port_row = static_cast<int>(planes.channels.size());
  for (int pair = 0; pair < std::ssize(pairs); ++pair) {
    if (!in_use[pair]) continue;
    const int source = pair / data.nodes();
    const int target = pair % data.nodes();
    lp_.add_group(pairs[pair].least, pairs[pair].most);
    for (const RouteColumn& route : pairs[pair].routes) {
      lp_.add_column(-data.lightpath_cost(source, target, route.channels) / data.money_scale,
                     route.lightpaths, amount_scale);
      for (const int row : route.channels) lp_.add_entry(row, 1);
      lp_.add_entry(first_port_row + source, 1);
      lp_.add_entry(first_port_row + data.nodes() + target, 1);
      lp_.add_entry(capacity_row_[pair], -1);
      for (int link = first_link_[pair]; link < first_link_[pair + 1]; ++link) {
        lp_.add_entry(links_by_pair_[link].first, -links_by_pair_[link].second);
      }
    }
  }
}

void LinkedMaster::read_solution() {
  const auto money = [&](int row) { return lp_.price(row) * data.money_scale; };
  int row = 0;
  for (std::vector<double>* const kind : {&prices.channel, &prices.transmitter, &prices.receiver}) {
    for (double& price : *kind) price = money(row++);
  }
  profit = 0;
  int column = 0;
  for (std::size_t index = 0; index < commodities.size(); ++index) {
    for (ChainColumn& chain : commodities[index].chains) {
      chain.flow = lp_.value(column++);
      profit += chain.flow * data.capacity * data.commodities[index].margin(chain.pairs.size());
    }
    for (LinkRow& link : commodities[index].links) {
      if (in_use[link.pair]) link.price = money(link.row);
    }
  }
  for (int pair = 0; pair < std::ssize(pairs); ++pair) {
    if (!in_use[pair]) continue;
    prices.bandwidth.cells()[pair] = money(capacity_row_[pair]) / data.capacity;
    pairs[pair].lightpaths = 0;
    for (RouteColumn& route : pairs[pair].routes) {
      route.lightpaths = lp_.value(column++);
      pairs[pair].lightpaths += route.lightpaths;
      profit -= route.lightpaths *
                data.lightpath_cost(pair / data.nodes(), pair % data.nodes(), route.channels);
    }
  }
}

}  // namespace lambdaplan::groom
