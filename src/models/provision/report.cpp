#include "schema/models/provision.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "models/plan_reader.hpp"

namespace lambdaplan::report {
namespace {

/// A route also names a pipe, which is no link.
void add_load(const PlanReader& reader, const Record& path, std::vector<double>& loads) {
  for (const Value& id : path.list("links")) {
    const std::optional<int> link =
        reader.links.find(Record(Fields{{"links", id}}, path.place()).id("links"));
    if (link) loads[*link] += path.amount("amount");
  }
}

void describe_pipes(const PlanReader& reader, std::vector<double>& loads, Content& content) {
  Table table{"pipes", {"id", "source", "target", "size", "paths", "shadow_price"}};
  Bars bars{"Each network's share of the pipes. The largest come first.", {}};
  Map map{"Each pipe's size, as a share of the largest.", {}, true};
  for (const Record& pipe : reader.records("pipes")) {
    const Connection ends{pipe.id("id"),
                          pipe.lookup("source", reader.nodes, "node"),
                          pipe.lookup("target", reader.nodes, "node"),
                          {}};
    Bars::Bar bar{reader.pair(ends.source, ends.target, false), {}};
    const Record shares = pipe.record("shares");
    for (const auto& [network, amount] : shares.fields()) {
      if (std::ranges::count(bars.parts, network) == 0) bars.parts.push_back(network);
      bar.lengths.resize(bars.parts.size());
      bar.lengths[std::ranges::find(bars.parts, network) - bars.parts.begin()] =
          shares.amount(network);
    }
    const double size = std::reduce(bar.lengths.begin(), bar.lengths.end());
    if (size <= 0) continue;
    for (const Record& path : pipe.records("paths")) add_load(reader, path, loads);
    table.rows.push_back(
        reader.row_of(ends, {size, pipe.list("paths").size(),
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
  content.figures = {{"pipes", table.rows.size()}, {"pipe_bandwidth", total}};
  content.pictures = {{"Pipes", std::move(bars)}, {"Pipes on the map", std::move(map)}};
  content.bottlenecks.push_back(
      highest(table, "The pipes where one more unit earns the most", "shadow_price"));
  content.tables.push_back(std::move(table));
}

void describe_links(const PlanReader& reader, const std::vector<double>& loads, Content& content) {
  Table table{"links",
              {"id", "source", "target", "network", "wavelengths", "capacity", "traffic", "load"}};
  std::vector<double> lit(loads.size());
  if (const auto* const wavelengths = reader.plan.decisions.get<Fields>("wavelengths")) {
    for (const auto& [id, count] : *wavelengths) {
      if (const std::optional<int> link = reader.links.find(id)) {
        lit[*link] = Record(Fields{{id, count}}, "wavelengths").amount(id);
      }
    }
  }
  content.map = {
      "The traffic on each link of the core, as a share of its lit wavelengths.", {}, true};
  std::map<std::string, Map> networks;
  for (int index = 0; index < std::ssize(loads); ++index) {
    const Link& link = reader.instance.links[index];
    const bool is_core = !link.fields.contains(key::link_network.name);
    const double capacity =
        is_core && lit[index] == 0
            ? 0
            : key::link_capacity.number(link.fields, reader.section) * (is_core ? lit[index] : 1);
    table.rows.push_back(
        reader.row_of(link, {key::link_network.text(link.fields), is_core ? lit[index] : Value(),
                             capacity, loads[index], share(loads[index], capacity)}));
    (is_core ? content.map : networks[key::link_network.text(link.fields)])
        .strokes.push_back(reader.stroke_of(index, share(loads[index], capacity)));
  }
  constexpr std::size_t most_networks_drawn = 6;
  for (auto& [id, map] : networks) {
    if (networks.size() <= most_networks_drawn) {
      content.pictures.push_back(
          {"Network " + id, Map{"The traffic on each link, as a share of its capacity.",
                                std::move(map.strokes), true}});
    }
  }
  content.figures.set("lit_wavelengths", std::reduce(lit.begin(), lit.end()));
  content.bottlenecks.push_back(highest(table, "The fullest links", "load"));
  content.tables.push_back(std::move(table));
}

}  // namespace

Content provision_content(const PlanReader& reader) {
  Content content{"Surplus"};
  std::vector<double> loads(reader.instance.links.size());
  describe_pipes(reader, loads, content);
  std::vector<double> carried(reader.instance.demands.size());
  const std::vector<Record> routes = reader.records("routes");
  for (const Record& route : routes) {
    carried[route.lookup("demand", reader.demands, "demand")] += route.amount("amount");
    add_load(reader, route, loads);
  }
  describe_links(reader, loads, content);
  Table demands{"demands", {"id", "source", "target", "value", "carried", "short_of_value"}};
  for (std::size_t index = 0; index < carried.size(); ++index) {
    const Demand& demand = reader.instance.demands[index];
    const double value = key::value.number(demand.fields) * key::count.number(demand.fields);
    demands.rows.push_back(reader.row_of(
        demand,
        {value, carried[index], carried[index] < value * (1 - 1e-6) ? value - carried[index] : 0}));
  }
  content.figures.set("carried", std::reduce(carried.begin(), carried.end()));
  content.rejected = highest(demands, "The demands furthest below their value", "short_of_value");
  content.tables.push_back(std::move(demands));
  content.tables.push_back(table_of("routes", routes, {"demand", "amount", "links"}));
  return content;
}

}  // namespace lambdaplan::report
