#include "carriage/model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "graph/distances.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::carriage {

Model::Model(const Instance& given, const Fields& section, Rules rules)
    : Layer(FibreNetwork(given, section).pooled(), given, section),
      Rules(std::move(rules)),
      instance(&given) {
  if (bidirectional && given.directed) {
    refuse("bidirectional lightpaths need two-way links, but the network is directed");
  }
  capacity = key::capacity.number(section) * key::max_load.number(section);
  carries_all = true;
  ends.resize(nodes(), true);
  passes.resize(nodes(), true);
  routers.resize(nodes());
  switches.resize(nodes());
  // A lightpath passes one node fewer than it has arcs.
  channel_cost.assign(fibres.arcs(), switch_cost);
  for (int node = 0; node < nodes(); ++node) {
    passes[node] = passes[node] && switches[node].most >= 1;
    if (!ends[node]) sites[node] = {};
    sites[node].grooms = ends[node];
    sites[node].transmitter_cost = opening_cost - switch_cost;
    limits_routers |= routers[node].most != unlimited;
  }
  for (int arc = 0; arc < fibres.arcs() && embeds; ++arc) {
    ++least_parallel(fibres.graph.tail[arc], fibres.graph.head[arc]);
  }
  measure_lengths();
}

Arcs Model::opposite(const Arcs& route) {
  Arcs reversed(route.rbegin(), route.rend());
  for (int& arc : reversed) arc ^= 1;
  return reversed;
}

Matrix<double> Model::distances(const std::vector<double>& weights) const {
  std::vector<double> passing = weights;
  for (int arc = 0; arc < fibres.arcs(); ++arc) {
    if (!passes[fibres.graph.tail[arc]]) passing[arc] = unlimited;
  }
  const Matrix<double> onward = all_distances(fibres.graph, passing);
  Matrix<double> table = onward;
  for (int arc = 0; arc < fibres.arcs(); ++arc) {
    const int source = fibres.graph.tail[arc];
    for (int target = 0; target < nodes() && !passes[source]; ++target) {
      table(source, target) =
          std::min(table(source, target), weights[arc] + onward(fibres.graph.head[arc], target));
    }
  }
  return table;
}

/// A reach needs a length on every link, so the stretch is then in the same measure.
void Model::measure_lengths() {
  const bool in_km =
      fibres.reach_km != unlimited || std::ranges::all_of(instance->links, [](const Link& link) {
        return link.fields.contains(key::length_km.name);
      });
  const auto length_of = [&](const Link& link) {
    const auto* const km = link.fields.get<double>(key::length_km.name);
    return !in_km ? 1 : km != nullptr ? *km : unlimited;
  };
  for (const int link : fibres.link) lengths.push_back(length_of(instance->links[link]));
  shortest = distances(lengths);
  limits_length = fibres.reach_km != unlimited || stretch != unlimited;
  constexpr double rounding = 1 + 1e-9;
  longest = Matrix<double>(nodes(), nodes(), fibres.reach_km * rounding);
  if (stretch == unlimited) return;
  // The stretch is over the shortest path of the topology, whether or not that has wavelengths.
  std::vector<double> weights;
  for (const Link& link : instance->links) {
    weights.insert(weights.end(), instance->directed ? 1 : 2, length_of(link));
  }
  const Matrix<double> direct = all_distances(link_graph(*instance), weights);
  for (int pair = 0; pair < pairs(); ++pair) {
    longest.cells()[pair] =
        std::min(longest.cells()[pair], stretch * direct.cells()[pair] * rounding);
  }
}

void Model::set_traffic(Matrix<double> by_period) {
  loads = std::move(by_period);
  periods = loads.columns();
  traffic.clear();
  active.clear();
  first_active_.assign(pairs() + 1, 0);
  for (int demand = 0; demand < loads.rows(); ++demand) {
    const Demand& ends_of = instance->demands[demand];
    const std::span<const double> row = loads.row(demand);
    traffic.push_back({ends_of.source, ends_of.target,
                       std::accumulate(row.begin(), row.end(), 0.0) / periods,
                       std::ranges::max(row)});
    if (traffic.back().peak == 0) continue;
    active.push_back(demand);
    ++first_active_[ends_of.source * nodes() + ends_of.target + 1];
  }
  std::partial_sum(first_active_.begin(), first_active_.end(), first_active_.begin());
  std::ranges::stable_sort(active, {}, [&](int demand) {
    return std::pair(traffic[demand].source, traffic[demand].target);
  });

  commodities.clear();
  profiles.clear();
  lots.clear();
  for (const int demand : active) {
    const auto [source, target, mean, peak] = traffic[demand];
    const auto lot = static_cast<int>(lots.size());
    lots.push_back({demand, 1, peak});
    commodities.push_back({source, target, 0, hop_cost * mean / peak, peak, lot, lot + 1});
    for (const double load : loads.row(demand)) profiles.push_back(load / peak);
  }
  intakes.clear();
  for (int node = 0; node < nodes(); ++node) {
    if (routers[node].most == unlimited) continue;
    intakes.push_back(
        {node, routers[node].knee, routers[node].most, (steepness - 1) * hop_cost / periods});
  }
  double volume = 0;
  for (const int demand : active) volume += traffic[demand].peak;
  // A huge capacity stands for no limit, and must not make all costs vanish in the tolerances.
  money_scale = hop_cost * std::min(capacity, volume) + opening_cost + switch_cost;
  if (money_scale == 0) money_scale = 1;
  set_parallel_limits();
}

void Model::set_parallel_limits() {
  double volume = 0;
  for (const int demand : active) volume += traffic[demand].peak;
  // Two parallel lightpaths that are at most half full could be one.
  const double needed =
      pools ? std::ceil(volume / capacity)
            : std::min(std::ceil(2 * volume / capacity), static_cast<double>(active.size()));
  for (int source = 0; source < nodes(); ++source) {
    for (int target = 0; target < nodes(); ++target) {
      const double length = shortest(source, target);
      const bool joinable =
          source != target && length != unlimited && length <= longest(source, target);
      int most = std::min({as_count(needed), sites[source].transmitters, sites[target].receivers});
      if (bidirectional) {
        most = std::min({most, sites[source].receivers, sites[target].transmitters});
      }
      most_parallel(source, target) = std::max(least_parallel(source, target), joinable ? most : 0);
    }
  }
}

void renumber(std::vector<Ride>& rides, const std::vector<int>& numbers) {
  for (Ride& ride : rides) {
    for (int& lightpath : ride.lightpaths) lightpath = numbers[lightpath];
  }
  std::erase_if(rides,
                [](const Ride& ride) { return std::ranges::count(ride.lightpaths, -1) > 0; });
}

}  // namespace lambdaplan::carriage
