#include "network/schemas/provision.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "report/reading.hpp"

namespace lambdaplan::report {
namespace {

/// A route also names a pipe, which is no link.
void add_load(const Reading& reading, const Record& path, std::vector<double>& loads) {
  for (const Value& id : path.list("links")) {
    const std::optional<int> link =
        reading.links.find(Record(Fields{{"links", id}}, path.place()).id("links"));
    if (link) loads[*link] += path.amount("amount");
  }
}

void describe_pipes(const Reading& reading, std::vector<double>& loads, Digest& digest) {
  Table table{"pipes", {"id", "source", "target", "size", "paths", "shadow_price"}};
  Bars bars{"Each network's share of the pipes. The largest come first.", {}};
  Map map{"Each pipe's size, as a share of the largest.", {}, true};
  for (const Record& pipe : reading.records("pipes")) {
    const Connection ends{pipe.id("id"),
                          pipe.lookup("source", reading.nodes, "node"),
                          pipe.lookup("target", reading.nodes, "node"),
                          {}};
    Bars::Bar bar{reading.pair(ends.source, ends.target, false), {}};
    const Record shares = pipe.record("shares");
    for (const auto& [network, amount] : shares.fields()) {
      if (std::ranges::count(bars.parts, network) == 0) bars.parts.push_back(network);
      bar.lengths.resize(bars.parts.size());
      bar.lengths[std::ranges::find(bars.parts, network) - bars.parts.begin()] =
          shares.amount(network);
    }
    const double size = std::reduce(bar.lengths.begin(), bar.lengths.end());
    if (size <= 0) continue;
    for (const Record& path : pipe.records("paths")) add_load(reading, path, loads);
    table.rows.push_back(
        reading.row_of(ends, {size, pipe.list("paths").size(),
                              pipe.has("shadow_price") ? pipe.number("shadow_price") : Value()}));
    map.strokes.push_back({ends.source, ends.target, size, bar.label});
    bars.bars.push_back(std::move(bar));
  }
  std::ranges::stable_sort(bars.bars, std::greater(), [](const Bars::Bar& bar) {
    return std::reduce(bar.lengths.begin(), bar.lengths.end());
  });
  double largest = 0;
  double total = 0;
  for (const Map::Stroke& stroke : map.strokes) {
    largest = std::max(largest, stroke.load);
    total += stroke.load;
  }
  for (Map::Stroke& stroke : map.strokes) stroke.load /= largest;
  digest.figures = {{"pipes", table.rows.size()}, {"pipe_bandwidth", total}};
  digest.pictures = {{"Pipes", std::move(bars)}, {"Pipes on the map", std::move(map)}};
  digest.bottlenecks.push_back(
      table.highest("The pipes where one more unit earns the most", "shadow_price"));
  digest.tables.push_back(std::move(table));
}

void describe_links(const Reading& reading, const std::vector<double>& loads, Digest& digest) {
  Table table{"links",
              {"id", "source", "target", "network", "wavelengths", "capacity", "traffic", "load"}};
  std::vector<double> lit(loads.size());
  if (const auto* const wavelengths = reading.plan.decisions.get<Fields>("wavelengths")) {
    for (const auto& [id, count] : *wavelengths) {
      if (const std::optional<int> link = reading.links.find(id)) {
        lit[*link] = Record(Fields{{id, count}}, "wavelengths").amount(id);
      }
    }
  }
  digest.map = {
      "The traffic on each link of the core, as a share of its lit wavelengths.", {}, true};
  std::map<std::string, Map> networks;
  for (int index = 0; index < std::ssize(loads); ++index) {
    const Link& link = reading.instance.links[index];
    const bool is_core = !link.fields.contains(key::link_network.name);
    const double capacity =
        is_core && lit[index] == 0
            ? 0
            : key::link_capacity.number(link.fields, reading.section) * (is_core ? lit[index] : 1);
    table.rows.push_back(
        reading.row_of(link, {key::link_network.text(link.fields), is_core ? lit[index] : Value(),
                              capacity, loads[index], share(loads[index], capacity)}));
    (is_core ? digest.map : networks[key::link_network.text(link.fields)])
        .strokes.push_back(reading.stroke_of(index, share(loads[index], capacity)));
  }
  constexpr std::size_t most_networks_drawn = 6;
  for (auto& [id, map] : networks) {
    if (networks.size() <= most_networks_drawn) {
      digest.pictures.push_back(
          {"Network " + id, Map{"The traffic on each link, as a share of its capacity.",
                                std::move(map.strokes), true}});
    }
  }
  digest.figures.set("lit_wavelengths", std::reduce(lit.begin(), lit.end()));
  digest.bottlenecks.push_back(table.highest("The fullest links", "load"));
  digest.tables.push_back(std::move(table));
}

}  // namespace

Digest digest_provision(const Reading& reading) {
  Digest digest{"Surplus"};
  std::vector<double> loads(reading.instance.links.size());
  describe_pipes(reading, loads, digest);
  std::vector<double> carried(reading.instance.demands.size());
  const std::vector<Record> routes = reading.records("routes");
  for (const Record& route : routes) {
    carried[route.lookup("demand", reading.demands, "demand")] += route.amount("amount");
    add_load(reading, route, loads);
  }
  describe_links(reading, loads, digest);
  Table demands{"demands", {"id", "source", "target", "value", "carried", "short_of_value"}};
  for (std::size_t index = 0; index < carried.size(); ++index) {
    const Demand& demand = reading.instance.demands[index];
    const double value = key::value.number(demand.fields) * key::count.number(demand.fields);
    demands.rows.push_back(reading.row_of(
        demand,
        {value, carried[index], carried[index] < value * (1 - 1e-6) ? value - carried[index] : 0}));
  }
  digest.figures.set("carried", std::reduce(carried.begin(), carried.end()));
  digest.rejected = demands.highest("The demands furthest below their value", "short_of_value");
  digest.tables.push_back(std::move(demands));
  digest.tables.push_back(table_of("routes", routes, {"demand", "amount", "links"}));
  return digest;
}

}  // namespace lambdaplan::report
