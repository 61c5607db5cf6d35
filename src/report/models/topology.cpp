#include "network/schemas/common.hpp"
#include "report/optical_layer.hpp"

namespace lambdaplan::report {
namespace {

/// Parallel lightpaths share their pair's traffic.
Table lightpath_pair_table(const Reading& reading, const std::vector<Record>& lightpaths,
                           const std::vector<Record>& routes, Map& map) {
  struct Use {
    int lightpaths = 0;
    double traffic = 0;
  };
  std::map<std::pair<int, int>, Use> pairs;
  for (const Record& lightpath : lightpaths) {
    ++pairs[{lightpath.lookup("source", reading.nodes, "node"),
             lightpath.lookup("target", reading.nodes, "node")}]
          .lightpaths;
  }
  for (const Record& route : routes) {
    const std::vector<int> stops = route.lookups("nodes", reading.nodes, "node");
    for (std::size_t stop = 1; stop < stops.size(); ++stop) {
      pairs[{stops[stop - 1], stops[stop]}].traffic += route.amount("amount");
    }
  }
  Table table{"pairs", {"source", "target", "lightpaths", "traffic", "load"}};
  for (const auto& [ends, use] : pairs) {
    const double load = share(use.traffic, use.lightpaths * key::capacity.number(reading.section));
    table.rows.push_back(
        {reading.names[ends.first], reading.names[ends.second], use.lightpaths, use.traffic, load});
    map.strokes.push_back(
        {ends.first, ends.second, load, reading.pair(ends.first, ends.second, true)});
  }
  return table;
}

}  // namespace

Digest digest_topology(const Reading& reading) {
  const std::vector<Record> lightpaths = reading.records("lightpaths");
  const std::vector<Record> routes = reading.records("routes");
  Digest digest{"Mean hops", {{"lightpaths", lightpaths.size()}}};
  if (reading.decisions.has("converters")) {
    digest.figures.set("converters", reading.decisions.number("converters"));
  }
  if (const auto* const used = reading.plan.decisions.get<Fields>("utilisation")) {
    for (const std::string_view kind : {"transmitters", "receivers", "wavelengths"}) {
      if (const auto* const figure = used->get<double>(kind)) {
        digest.figures.set(fmt::format("{}_used_share", kind), *figure);
      }
    }
  }
  Map map{"The node pairs that lightpaths join, and how full those are."};
  digest.tables = {lightpath_table(lightpaths, {"wavelengths"}),
                   table_of("routes", routes, {"demand", "amount", "nodes"}),
                   lightpath_pair_table(reading, lightpaths, routes, map)};
  digest.bottlenecks.push_back(digest.tables.back().highest("The fullest lightpaths", "load"));
  OpticalLayer layer(reading);
  layer.add(lightpaths);
  layer.describe(digest);
  // More would be a tangle.
  constexpr std::size_t most_drawn = 400;
  if (map.strokes.size() <= most_drawn) {
    digest.pictures.push_back({"Virtual topology", std::move(map)});
  }
  return digest;
}

}  // namespace lambdaplan::report
