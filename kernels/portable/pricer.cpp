#include "kernels/portable/pricer.hpp"

namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND {
namespace {

/// An idle chain that is so much dearer than the best is dropped.
constexpr float dear = 0.01F;
constexpr float clearly_less = 1 - 1e-6F;
constexpr int most_first_hops = 24;

/// No more than the exact length of a shortest path, given the length found. Each of its arcs adds
/// a rounding error of 2^-24, and `least_arc_weight`.
LAMBDAPLAN_STEP double proven(float length, int nodes) {
  const double slack = 1.25e-7 * (nodes + 32);
  return std::max(0.0, length * (1 - slack) - slack);
}

LAMBDAPLAN_STEP void weigh_fibre(int index, const Pools& pools) {
  const int arcs = pools.arc_cost.size;
  const int arc = pools.given_arc[index % arcs];
  const int row = index - index % arcs + arc;
  pools.fibres.weight[index] =
      pools.limit[row] > 0 ? pools.arc_cost[arc] + pools.price[row] + least_arc_weight : far;
}

LAMBDAPLAN_STEP void charge_pairs(Team team, int source, const Pools& pools) {
  const int nodes = pools.nodes();
  const float start =
      pools.sites[source].transmitter_cost + pools.price[pools.rows.transmitter(source)];
  team.each(nodes, [&](int target) {
    Pair& pair = pools.pairs[source * nodes + target];
    float route = far;
    for (int plane = 0; plane < pools.fibres.planes && pair.most > 0; ++plane) {
      const float length = pools.fibres.distance[pools.fibres.at(plane, source, target)];
      if (length < route) pair.plane = plane;
      route = std::min(route, length);
    }
    const float end = pools.sites[target].receiver_cost + pools.price[pools.rows.receiver(target)];
    pair.charge = route < far ? static_cast<float>(proven(start + end + route, nodes)) : far;
  });
}

LAMBDAPLAN_STEP float sent_rebate(const Pools& pools, int node) {
  return pools.price[pools.rows.sent(node)] * pools.sites[node].sent_slope;
}

LAMBDAPLAN_STEP float received_rebate(const Pools& pools, int node) {
  return pools.price[pools.rows.received(node)] * pools.sites[node].received_slope;
}

/// A node's rounding row pays a rebate on each of its lightpaths. None may become free by it while
/// its pair could have more, since the bound would then light them all. It joins the program
/// instead.
LAMBDAPLAN_STEP void cap_rebate(Team team, int node, const Pools& pools, bool sends) {
  const int nodes = pools.nodes();
  const float slope = sends ? pools.sites[node].sent_slope : pools.sites[node].received_slope;
  float& price = pools.price[sends ? pools.rows.sent(node) : pools.rows.received(node)];
  if (slope * price == 0) return;
  const auto pair_with = [&](int other) -> Pair& {
    return pools.pairs[sends ? node * nodes + other : other * nodes + node];
  };
  const Least cheapest = team.least(nodes, far, [&](int other) {
    const float rebate = sends ? 0 : sent_rebate(pools, other);
    return pair_with(other).is_full() ? far : std::max(0.0F, pair_with(other).charge - rebate);
  });
  team.once([&] {
    if (price * slope <= clearly_less * cheapest.value) return;
    price = clearly_less * cheapest.value / slope;
    Pair& pair = pair_with(cheapest.index);
    pair.lightpaths = std::max(pair.lightpaths, 1e-6F);
  });
}

/// What the links of a pair pay for each more lightpath, and for the traffic that fits without one.
struct Income {
  double marginal = 0;
  double fixed = 0;
};

LAMBDAPLAN_STEP Income link_income(const Pools& pools, int pair) {
  Income income;
  for (int at = pools.first_link[pair]; at < pools.first_link[pair + 1]; ++at) {
    const Link& link = pools.stated_links[pools.links_by_pair[at]];
    const Rounding rounding = pools.fans[link.fan].rounding;
    income.marginal += static_cast<double>(link.price) * rounding.slope;
    income.fixed += link.price * rounding.limit(pools.pairs[pair].laid);
  }
  return income;
}

/// Moves a pair's prices until a lightpath just breaks even, unless its count is held at a limit. A
/// small profit on thousands of pairs would otherwise swamp the bound. Returns what the pair earns.
LAMBDAPLAN_STEP double balance(const Pools& pools, int source, int target) {
  const int index = source * pools.nodes() + target;
  Pair& pair = pools.pairs[index];
  float& bandwidth = pools.bandwidth[index];
  pools.in_use[index] = pair.laid + pair.least > 0 || pair.lightpaths > 0 ? 1 : 0;
  pools.held[index] = 0;
  if (pair.charge == far) {
    pair.link_share = 0;
    bandwidth = pair.laid > 0 ? pair.price : far;
    return static_cast<double>(pair.price) * pair.laid;
  }
  const double charge = static_cast<double>(pair.charge) - sent_rebate(pools, source) -
                        received_rebate(pools, target);
  const auto [income, fixed] = link_income(pools, index);
  const double gain = pair.price + income - charge;
  pair.link_share = 1;
  if (gain > 0 ? pair.is_full() : pair.laid + pair.least > 0) {
    bandwidth = pair.price;
    pools.held[index] = static_cast<float>(std::max(0.0, gain));
    return fixed + static_cast<double>(bandwidth) * pair.laid +
           gain * (gain > 0 ? pair.most : pair.least);
  }
  if (income > charge) pair.link_share = static_cast<float>(charge / income) * clearly_less;
  bandwidth = static_cast<float>(std::max(0.0, charge - income));
  if (pair.lightpaths == 0 && (gain < 0 || pair.group == none)) pair.price = bandwidth;
  return fixed * pair.link_share + static_cast<double>(bandwidth) * pair.laid;
}

/// Whether a chain that earns anything could ride the pair after its first lightpath.
LAMBDAPLAN_STEP bool is_transit(const Pools& pools, int source, int target) {
  return pools.sites[source].grooms &&
         pools.bandwidth[source * pools.nodes() + target] + 2 * pools.least_hop_cost <
             pools.most_revenue;
}

LAMBDAPLAN_STEP void balance_pairs(Team team, int source, const Pools& pools,
                                   const Transit& transit) {
  team.once([&] {
    double earned = 0;
    int arcs = 0;
    for (int target = 0; target < pools.nodes(); ++target) {
      earned += balance(pools, source, target);
      arcs += is_transit(pools, source, target) ? 1 : 0;
    }
    transit.terms[pools.commodities.size + source] = earned;
    transit.graph.first[source] = arcs;
  });
}

LAMBDAPLAN_STEP void list_transit(Team team, int source, const Pools& pools,
                                  const Transit& transit) {
  team.once([&] {
    int arc = transit.graph.first[source];
    for (int target = 0; target < pools.nodes(); ++target) {
      if (!is_transit(pools, source, target)) continue;
      transit.graph.head[arc] = target;
      transit.graph.weight[arc++] = pools.bandwidth[source * pools.nodes() + target] +
                                    pools.least_hop_cost + least_arc_weight;
    }
  });
}

LAMBDAPLAN_STEP void tabulate(Team team, int node, const Pools& pools, const Transit& transit) {
  const int nodes = pools.nodes();
  const Distances& graph = transit.graph;
  team.each(nodes, [&](int other) {
    const int cell = node * nodes + other;
    transit.outward[cell] = graph.distance[graph.at(0, node, other)];
    transit.onward[cell] = graph.distance[graph.at(0, other, node)];
    transit.last_hop[cell] =
        pools.sites[other].grooms ? pools.bandwidth[other * nodes + node] : far;
  });
}

LAMBDAPLAN_STEP void value_row(int row, const Pools& pools, const Transit& transit) {
  transit.terms[pools.commodities.size + pools.nodes() + row] = pools.price[row] * pools.limit[row];
}

LAMBDAPLAN_STEP float surcharge(const Pools& pools, const Link& link) {
  return link.price * pools.pairs[link.pair].link_share;
}

/// One commodity's chains.
struct Holdings {
  [[nodiscard]] LAMBDAPLAN_STEP float surcharge_on(int fan, int pair) const {
    const int rank = pools.find_link(fan, pair);
    return rank == none ? 0 : surcharge(pools, pools.links_of(fan)[rank]);
  }

  [[nodiscard]] LAMBDAPLAN_STEP float cost(const Chain& chain) const {
    float sum = 0;
    for (int hop = 0; hop < chain.hops; ++hop) {
      sum += pools.bandwidth[pools.pair_of(chain, hop)] + commodity.hop_cost;
    }
    pools.for_links(chain, [&](int fan, int pair) { sum += surcharge_on(fan, pair); });
    return sum;
  }

  LAMBDAPLAN_STEP void drop_chains(float dearest) const {
    for (int rank = count - 1; rank >= 0; --rank) {
      const float own = cost(chains[rank]);
      if (own == far || (chains[rank].flow == 0 && own > dearest)) chains[rank] = chains[--count];
    }
  }

  /// Where the slots are full, it takes the place of the chain with the least flow.
  LAMBDAPLAN_STEP void add(const Chain& chain) const {
    int weakest = 0;
    for (int rank = 0; rank < count; ++rank) {
      bool is_same = chains[rank].hops == chain.hops;
      for (int hop = 1; is_same && hop < chain.hops; ++hop) {
        is_same = chains[rank].stop[hop] == chain.stop[hop];
      }
      if (is_same) return;
      if (chains[rank].flow < chains[weakest].flow) weakest = rank;
    }
    chains[count < pools.chain_slots ? count++ : weakest] = chain;
  }

  const Pools& pools;
  int index;
  const TwoLayers::Commodity& commodity;
  int& count;
  Chain* chains;
};

/// Keeps the links that have a price, and adds those that the fan's chains ride. A link with a
/// price stays without a chain, or pricing would find that chain again.
LAMBDAPLAN_STEP void renew_links(int fan, const Pools& pools, Breadth breadth) {
  const TwoLayers::Fan& own = pools.fans[fan];
  // Elsewhere a link says no more than the pair's capacity does.
  const auto binds = [&](int index) {
    const Pair& pair = pools.pairs[index];
    return pair.least < pair.most && pair.laid + pair.least <= own.rounding.whole;
  };
  const bool is_direct = pools.commodities[pools.members[own.first_member]].direct == fan;
  if (own.rounding.slope == 0 || !(is_direct || breadth.links_all)) return;
  Shelf& shelf = pools.shelves[fan];
  Link* const links = pools.links_of(fan);
  int kept = 0;
  for (int rank = 0; rank < shelf.filled; ++rank) {
    if (links[rank].price > 0 && binds(links[rank].pair)) links[kept++] = links[rank];
  }
  shelf.filled = kept;
  const auto add = [&](int whose, int pair) {
    if (whose != fan || shelf.filled == shelf.slots || !binds(pair)) return;
    const int place = pools.links_before(fan, pair);
    if (place < shelf.filled && links[place].pair == pair) return;
    for (int rank = shelf.filled++; rank > place; --rank) links[rank] = links[rank - 1];
    links[place] = {fan, pair, 0};
  };
  for (int member = own.first_member; member < own.first_member + own.members; ++member) {
    const int commodity = pools.members[member];
    for (int rank = 0; rank < pools.chain_count[commodity]; ++rank) {
      pools.for_links(pools.chains_of(commodity)[rank], add);
    }
  }
}

/// Adds the chain whose first lightpath ends at `entry`, and whose last starts at `exit`.
LAMBDAPLAN_STEP void add_chain(const Holdings& own, const Distances& graph, int entry, int exit) {
  Chain chain{own.index, 0, 0, {static_cast<std::int16_t>(own.commodity.source)}};
  const auto ride_to = [&](int node) {
    chain.stop[++chain.hops] = static_cast<std::int16_t>(node);
  };
  for (int node = entry; node != none;) {
    if (chain.hops == Chain::most_hops - 1) return;
    ride_to(node);
    node = node == exit ? none : graph.head[graph.next[graph.at(0, node, exit)]];
  }
  ride_to(own.commodity.target);
  own.add(chain);
}

/// Links surcharge only first and last lightpaths, so the cheapest chain is the least of
/// first(i) + distance(i, j) + last(j). The i are tried in the order of a lower bound, which leaves
/// out the surcharge on the last. Returns the least cost, up to `best`.
LAMBDAPLAN_STEP float search_chains(Team team, const Holdings& own, const Transit& transit,
                                    float best, Breadth breadth) {
  const Pools& pools = own.pools;
  const int nodes = pools.nodes();
  const int source = own.commodity.source;
  const int target = own.commodity.target;
  const float hop_cost = own.commodity.hop_cost;
  float* const lower = team.scratch;
  float* const last = team.scratch + nodes;
  const float* const first_hop = &pools.bandwidth[source * nodes];
  const float* const onward = &transit.onward[target * nodes];
  const float* const last_hop = &transit.last_hop[target * nodes];
  team.each(nodes, [=](int node) {
    lower[node] = first_hop[node] + hop_cost + onward[node];
    last[node] = last_hop[node] + hop_cost;
  });
  const Link* const leaving = pools.links_of(own.commodity.outward);
  const Link* const entering = pools.links_of(own.commodity.inward);
  team.each(pools.shelves[own.commodity.outward].filled, [&](int rank) {
    lower[leaving[rank].pair - source * nodes] += surcharge(pools, leaving[rank]);
  });
  team.each(pools.shelves[own.commodity.inward].filled, [&](int rank) {
    last[entering[rank].pair / nodes] += surcharge(pools, entering[rank]);
  });
  team.once([&] { lower[target] = last[source] = far; });
  const float known = best;
  for (int tried = 0, added = 0;; ++tried) {
    const float wanted = (added < breadth.chains ? known + breadth.tolerance : best) * clearly_less;
    const Least entry = team.least(nodes, wanted, [=](int node) { return lower[node]; });
    if (entry.index == none || tried == most_first_hops) {
      return entry.index == none ? best : std::min(best, entry.value);
    }
    const float* const outward = &transit.outward[entry.index * nodes];
    const Least exit = team.least(nodes, far, [=](int node) { return outward[node] + last[node]; });
    const float cost = first_hop[entry.index] + hop_cost +
                       own.surcharge_on(own.commodity.outward, source * nodes + entry.index) +
                       exit.value;
    team.once([&] {
      lower[entry.index] = far;
      if (cost < wanted) add_chain(own, transit.graph, entry.index, exit.index);
    });
    added += cost < wanted ? 1 : 0;
    best = std::min(best, cost);
  }
}

LAMBDAPLAN_STEP void price_commodity(Team team, int index, const Pools& pools,
                                     const Transit& transit, Breadth breadth) {
  const TwoLayers::Commodity& commodity = pools.commodities[index];
  const Holdings own{pools, index, commodity, pools.chain_count[index], pools.chains_of(index)};
  const double revenue = commodity.revenue - pools.price[pools.rows.sent(commodity.source)] -
                         pools.price[pools.rows.received(commodity.target)];
  float best = static_cast<float>(std::max(0.0, revenue));
  for (int rank = 0; rank < own.count; ++rank) {
    best = std::min(best, own.cost(own.chains[rank]));
  }
  const Chain direct{
      index,
      0,
      1,
      {static_cast<std::int16_t>(commodity.source), static_cast<std::int16_t>(commodity.target)}};
  const float direct_cost = own.cost(direct);
  team.once([&] {
    own.drop_chains(best + dear + breadth.tolerance);
    if (direct_cost < (best + breadth.tolerance) * clearly_less) own.add(direct);
  });
  best = search_chains(team, own, transit, std::min(best, direct_cost), breadth);
  team.once([&] {
    transit.terms[index] = commodity.volume * std::max(0.0, revenue - proven(best, pools.nodes()));
    for (int rank = 0; rank < own.count; ++rank) {
      for (int hop = 0; hop < own.chains[rank].hops; ++hop) {
        raise_to(pools.in_use[pools.pair_of(own.chains[rank], hop)], 1);
      }
    }
  });
}

}  // namespace

Pricer::Pricer(Machine& machine, Pools& pools) : machine_(machine), pools_(pools) {
  const int nodes = pools.rows.nodes;
  transit_.graph.nodes = nodes;
  machine.resize(transit_.graph.first, nodes + 1);
  for (Span<float>* const table : {&transit_.last_hop, &transit_.onward, &transit_.outward}) {
    machine.resize(*table, nodes * nodes);
  }
  machine.resize(transit_.terms, pools.commodities.size + nodes + pools.rows.size());
}

double Pricer::price(Breadth breadth) {
  const int nodes = pools_.rows.nodes;
  machine_.each<weigh_fibre>(pools_.rows.channels, pools_);
  find_distances(machine_, pools_.fibres);
  machine_.teams<charge_pairs>(nodes, 0, pools_);
  machine_.teams<cap_rebate>(nodes, 0, pools_, true);
  machine_.teams<cap_rebate>(nodes, 0, pools_, false);
  machine_.teams<balance_pairs>(nodes, 0, pools_, transit_);

  const int arcs = machine_.place(transit_.graph.first);
  machine_.resize(transit_.graph.head, arcs);
  machine_.resize(transit_.graph.weight, arcs);
  machine_.teams<list_transit>(nodes, 0, pools_, transit_);
  find_distances(machine_, transit_.graph);
  machine_.teams<tabulate>(nodes, 0, pools_, transit_);

  machine_.teams<price_commodity>(pools_.commodities.size, 2 * nodes, pools_, transit_, breadth);
  machine_.each<renew_links>(pools_.fans.size, pools_, breadth);
  machine_.each<value_row>(pools_.rows.size(), pools_, transit_);
  return machine_.sum(transit_.terms);
}

}  // namespace lambdaplan::kernels::LAMBDAPLAN_BACKEND
