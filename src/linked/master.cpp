#include "linked/master.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace lambdaplan::linked {
namespace {

// The linear program counts bandwidth in lightpaths and money in what a full one earns, so these
// typical sizes of its prices and values hold in any units.
constexpr double channel_scale = 0.05;
constexpr double port_scale = 0.1;
constexpr double bandwidth_scale = 0.2;
constexpr double amount_scale = 0.3;

}  // namespace

const Master::LinkRow* Master::CommodityBlock::link(int pair) const {
  const auto found = std::ranges::lower_bound(links, pair, {}, &LinkRow::pair);
  return found != links.end() && found->pair == pair ? &*found : nullptr;
}

void Master::CommodityBlock::add_chain(const Pairs& pairs) {
  if (std::ranges::find(chains, pairs, &ChainColumn::pairs) != chains.end()) return;
  chains.push_back({pairs});
  if (link_slope == 0) return;
  for (const int pair : pairs) {
    const auto place = std::ranges::lower_bound(links, pair, {}, &LinkRow::pair);
    if (place == links.end() || place->pair != pair) links.insert(place, {pair});
  }
}

Master::Master(const Layer& given, const Planes& wavelength_planes, Multipliers start)
    : layer(given),
      planes(wavelength_planes),
      prices(std::move(start)),
      pairs(layer.most_parallel.cells().size()) {
  for (const Commodity& commodity : layer.commodities) {
    const double volume = commodity.volume / layer.capacity;
    const double whole = std::floor(volume);
    commodities.push_back({volume, volume - whole, whole * (1 - (volume - whole)), {}, {}});
  }
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    pairs[pair].least = layer.least_parallel.cells()[pair];
    pairs[pair].most = layer.most_parallel.cells()[pair];
  }
}

void Master::mark_pairs_in_use() {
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

void Master::improve(int iterations, optim::Monitor& monitor) {
  lp_.clear();
  add_rows();
  add_link_rows();
  add_chain_columns();
  add_route_columns();
  add_excess_columns();
  lp_.iterate(iterations, monitor);
  read_prices();
  read_solution();
}

/// Channels, transmitters and receivers come first, in that order.
void Master::add_rows() {
  const auto add = [&](double limit, double price, double scale) {
    return lp_.add_row(limit, price / layer.money_scale, scale);
  };
  for (std::size_t row = 0; row < planes.channels.size(); ++row) {
    add(planes.channels[row], prices.channel[row], channel_scale);
  }
  for (int node = 0; node < layer.nodes(); ++node) {
    add(layer.sites[node].transmitters, prices.transmitter[node], port_scale);
  }
  for (int node = 0; node < layer.nodes(); ++node) {
    add(layer.sites[node].receivers, prices.receiver[node], port_scale);
  }
  // A pair's price is shared among the periods.
  const double period_scale = bandwidth_scale / std::sqrt(layer.periods);
  intake_row_.assign(layer.nodes(), -1);
  for (const Intake& intake : layer.intakes) {
    for (int period = 0; period < layer.periods; ++period) {
      const double price = prices.intake(period, intake.node) * layer.capacity;
      intake_row_[intake.node] = add(intake.free / layer.capacity, price, period_scale) - period;
    }
  }
  capacity_row_.resize(pairs.size());
  for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
    for (int period = 0; period < layer.periods && in_use[pair]; ++period) {
      const double price = prices.bandwidth.cells()[period * pairs.size() + pair];
      capacity_row_[pair] = add(0, price * layer.capacity, period_scale) - period;
    }
  }
}

void Master::add_link_rows() {
  first_link_.assign(pairs.size() + 2, 0);
  for (CommodityBlock& commodity : commodities) {
    for (LinkRow& link : commodity.links) {
      if (!in_use[link.pair]) continue;
      link.row = lp_.add_row(commodity.link_limit, link.price / layer.money_scale, bandwidth_scale);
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

void Master::add_chain_columns() {
  for (std::size_t index = 0; index < commodities.size(); ++index) {
    const CommodityBlock& commodity = commodities[index];
    if (commodity.chains.empty()) continue;
    lp_.add_group(layer.carries_all ? commodity.volume : 0, commodity.volume);
    for (const ChainColumn& chain : commodity.chains) {
      lp_.add_column(
          layer.capacity * layer.commodities[index].margin(chain.pairs.size()) / layer.money_scale,
          chain.flow, amount_scale * std::min(commodity.volume, 1.0));
      for (const int pair : chain.pairs) add_chain_entries(static_cast<int>(index), pair);
    }
  }
}

void Master::add_chain_entries(int commodity, int pair) {
  const int intake_row = layer.intakes.empty() ? -1 : intake_row_[pair % layer.nodes()];
  for (int period = 0; period < layer.periods; ++period) {
    const double share = layer.profile(commodity, period);
    lp_.add_entry(capacity_row_[pair] + period, share);
    if (intake_row >= 0) lp_.add_entry(intake_row + period, share);
  }
  if (const LinkRow* const link = commodities[commodity].link(pair)) lp_.add_entry(link->row, 1);
}

void Master::add_route_columns() {
  const auto first_port_row = static_cast<int>(planes.channels.size());
  for (int pair = 0; pair < std::ssize(pairs); ++pair) {
    if (!in_use[pair]) continue;
    const int source = pair / layer.nodes();
    const int target = pair % layer.nodes();
    lp_.add_group(pairs[pair].least, pairs[pair].most);
    for (const RouteColumn& route : pairs[pair].routes) {
      lp_.add_column(-layer.lightpath_cost(source, target, route.channels) / layer.money_scale,
                     route.lightpaths, amount_scale);
      for (const int row : route.channels) lp_.add_entry(row, 1);
      lp_.add_entry(first_port_row + source, 1);
      lp_.add_entry(first_port_row + layer.nodes() + target, 1);
      for (int period = 0; period < layer.periods; ++period) {
        lp_.add_entry(capacity_row_[pair] + period, -1);
      }
      for (int link = first_link_[pair]; link < first_link_[pair + 1]; ++link) {
        lp_.add_entry(links_by_pair_[link].first, -links_by_pair_[link].second);
      }
    }
  }
}

void Master::add_excess_columns() {
  excess_.resize(layer.intakes.size() * layer.periods);
  auto excess = excess_.begin();
  for (const Intake& intake : layer.intakes) {
    for (int period = 0; period < layer.periods; ++period) {
      lp_.add_group(0, (intake.most - intake.free) / layer.capacity);
      lp_.add_column(-intake.excess_cost * layer.capacity / layer.money_scale, *excess++,
                     amount_scale);
      lp_.add_entry(intake_row_[intake.node] + period, -1);
    }
  }
}

void Master::read_prices() {
  const auto money = [&](int row) { return lp_.price(row) * layer.money_scale; };
  int row = 0;
  for (std::vector<double>* const kind : {&prices.channel, &prices.transmitter, &prices.receiver}) {
    for (double& price : *kind) price = money(row++);
  }
  for (CommodityBlock& commodity : commodities) {
    for (LinkRow& link : commodity.links) {
      if (in_use[link.pair]) link.price = money(link.row);
    }
  }
  for (int period = 0; period < layer.periods; ++period) {
    for (const Intake& intake : layer.intakes) {
      prices.intake(period, intake.node) =
          money(intake_row_[intake.node] + period) / layer.capacity;
    }
    for (std::size_t pair = 0; pair < pairs.size(); ++pair) {
      if (!in_use[pair]) continue;
      prices.bandwidth.cells()[period * pairs.size() + pair] =
          money(capacity_row_[pair] + period) / layer.capacity;
    }
  }
}

void Master::read_solution() {
  profit = 0;
  int column = 0;
  for (std::size_t index = 0; index < commodities.size(); ++index) {
    for (ChainColumn& chain : commodities[index].chains) {
      chain.flow = lp_.value(column++);
      profit += chain.flow * layer.capacity * layer.commodities[index].margin(chain.pairs.size());
    }
  }
  for (int pair = 0; pair < std::ssize(pairs); ++pair) {
    if (!in_use[pair]) continue;
    pairs[pair].lightpaths = 0;
    for (RouteColumn& route : pairs[pair].routes) {
      route.lightpaths = lp_.value(column++);
      pairs[pair].lightpaths += route.lightpaths;
      profit -= route.lightpaths *
                layer.lightpath_cost(pair / layer.nodes(), pair % layer.nodes(), route.channels);
    }
  }
  for (std::size_t index = 0; index < excess_.size(); ++index) {
    excess_[index] = lp_.value(column++);
    profit -= excess_[index] * layer.capacity * layer.intakes[index / layer.periods].excess_cost;
  }
}

}  // namespace lambdaplan::linked
