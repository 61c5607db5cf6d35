#include "models/groom/data.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/text.hpp"
#include "schema/models/groom.hpp"

namespace lambdaplan::groom {
namespace {

std::vector<Flows> flows_of(const Data& data, Notes& notes) {
  const Fields& section = key::groom.section(data.instance);
  std::vector<Flows> useful;
  std::vector<std::string> loops;
  std::vector<std::string> oversized;
  std::vector<std::string> cut_off;
  std::size_t total = 0;
  for (int index = 0; index < std::ssize(data.instance.demands); ++index) {
    const Demand& demand = data.instance.demands[index];
    const Flows flows{index,
                      demand.source,
                      demand.target,
                      as_count(key::count.number(demand.fields)),
                      key::value.number(demand.fields),
                      key::revenue.number(demand.fields, section),
                      key::grooming_cost.number(demand.fields, section)};
    total += flows.count;
    if (flows.count == 0 || flows.size == 0) continue;
    if (flows.source == flows.target) {
      loops.push_back(quote(demand.id));
    } else if (flows.size > data.capacity * (1 + 1e-9)) {
      oversized.push_back(quote(demand.id));
    } else if (data.fibres.shortest_km(flows.source, flows.target) == unlimited) {
      cut_off.push_back(quote(demand.id));
    } else if (flows.earnings(1) > 0) {
      useful.push_back(flows);
    }
  }
  limits::require_within(total, limits::flows, "flows");
  const auto warn = [&](const std::vector<std::string>& ids, std::string_view cause) {
    if (ids.empty()) return;
    notes.warnings.push_back(fmt::format("{} cannot be carried ({}): {}",
                                         counted(ids.size(), "demand"), first_few(ids, 3), cause));
  };
  warn(loops, "source and target are the same node");
  warn(oversized, "a flow is larger than the capacity; `rates` cuts volumes into flows");
  warn(cut_off, "no fibres with a free wavelength join the ends");
  std::ranges::stable_sort(useful, {}, [](const Flows& flows) {
    return std::tuple(flows.source, flows.target, flows.grooming_cost - flows.revenue,
                      flows.grooming_cost, -flows.size);
  });
  return useful;
}

std::vector<Commodity> commodities_of(const std::vector<Flows>& all) {
  const auto kind = [](const auto& traffic) {
    return std::tuple(traffic.source, traffic.target, traffic.revenue, traffic.grooming_cost);
  };
  std::vector<Commodity> commodities;
  for (int index = 0; index < std::ssize(all); ++index) {
    const Flows& flows = all[index];
    if (commodities.empty() || kind(commodities.back()) != kind(flows)) {
      commodities.push_back(
          {flows.source, flows.target, flows.revenue, flows.grooming_cost, 0, index, 0});
    }
    commodities.back().volume += flows.size * flows.count;
    commodities.back().end_lot = index + 1;
  }
  return commodities;
}

Matrix<int> parallel_limits(const Data& data, double volume) {
  // Two parallel lightpaths that are at most half full could be one.
  const int most = as_count(std::min(key::max_parallel.number(key::groom.section(data.instance)),
                                     std::ceil(2 * volume / data.capacity)));
  Matrix<int> limit(data.nodes(), data.nodes());
  for (int source = 0; source < data.nodes(); ++source) {
    for (int target = 0; target < data.nodes(); ++target) {
      if (!data.fibres.joinable(source, target)) continue;
      limit(source, target) =
          std::min({most, data.sites[source].transmitters, data.sites[target].receivers});
    }
  }
  return limit;
}

}  // namespace

Data::Data(Instance resolved, Fields applied, Notes& notes)
    : Layer(FibreNetwork(resolved, key::groom.section(resolved)), resolved,
            key::groom.section(resolved)),
      instance(std::move(resolved)),
      preparation(std::move(applied)) {
  const Fields& section = key::groom.section(instance);
  capacity = key::capacity.number(section);
  for (int node = 0; node < nodes(); ++node) {
    const Fields& own = instance.nodes[node].fields;
    sites[node].transmitter_cost = key::transmitter_cost.number(own, section);
    sites[node].receiver_cost = key::receiver_cost.number(own, section);
    sites[node].grooms = key::grooming.truth(own);
  }
  for (const int link : fibres.link) {
    channel_cost.push_back(key::channel_cost.number(instance.links[link].fields, section));
  }
  flows = flows_of(*this, notes);
  first_flows.resize(nodes() * nodes() + 1);
  for (const Flows& each : flows) ++first_flows[each.source * nodes() + each.target + 1];
  std::partial_sum(first_flows.begin(), first_flows.end(), first_flows.begin());
  for (const Flows& each : flows) lots.push_back({each.demand, each.count, each.size});
  commodities = commodities_of(flows);
  double volume = 0;
  for (const Commodity& commodity : commodities) volume += commodity.volume;
  for (const Commodity& commodity : commodities) {
    money_scale += capacity * commodity.revenue * commodity.volume / volume;
  }
  most_parallel = parallel_limits(*this, volume);
}

double Data::ideal_profit() const {
  double profit = 0;
  for (const Flows& each : flows) profit += each.count * each.earnings(1);
  return profit;
}

}  // namespace lambdaplan::groom
