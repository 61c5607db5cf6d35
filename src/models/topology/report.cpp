#include "models/optical_content.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::report {
namespace {

/// Parallel lightpaths share their pair's traffic.
Table lightpath_pair_table(const PlanReader& reader, const std::vector<Record>& lightpaths,
                           const std::vector<Record>& routes, Map& map) {
  struct Use {
    int lightpaths = 0;
    double traffic = 0;
  };
  std::map<std::pair<int, int>, Use> pairs;
  for (const Record& lightpath : lightpaths) {
    ++pairs[{lightpath.lookup("source", reader.nodes, "node"),
             lightpath.lookup("target", reader.nodes, "node")}]
          .lightpaths;
  }
  for (const Record& route : routes) {
    const std::vector<int> stops = route.lookups("nodes", reader.nodes, "node");
    for (std::size_t stop = 1; stop < stops.size(); ++stop) {
      pairs[{stops[stop - 1], stops[stop]}].traffic += route.amount("amount");
    }
  }
  Table table{"pairs", {"source", "target", "lightpaths", "traffic", "load"}};
  for (const auto& [ends, use] : pairs) {
    const double load = share(use.traffic, use.lightpaths * key::capacity.number(reader.section));
    table.rows.push_back(
        {reader.names[ends.first], reader.names[ends.second], use.lightpaths, use.traffic, load});
    map.strokes.push_back(
        {ends.first, ends.second, load, reader.pair(ends.first, ends.second, true)});
  }
  return table;
}

}  // namespace

Content topology_content(const PlanReader& reader) {
  const std::vector<Record> lightpaths = reader.records("lightpaths");
  const std::vector<Record> routes = reader.records("routes");
  Content content{"Mean hops", {{"lightpaths", lightpaths.size()}}};
  if (reader.decisions.has("converters")) {
    content.figures.set("converters", reader.decisions.number("converters"));
  }
  if (const auto* const used = reader.plan.decisions.get<Fields>("utilisation")) {
    for (const std::string_view kind : {"transmitters", "receivers", "wavelengths"}) {
      if (const auto* const figure = used->get<double>(kind)) {
        content.figures.set(fmt::format("{}_used_share", kind), *figure);
      }
    }
  }
  Map map{"The node pairs that lightpaths join, and how full those are."};
  content.tables = {lightpath_table(lightpaths, {"wavelengths"}),
                    table_of("routes", routes, {"demand", "amount", "nodes"}),
                    lightpath_pair_table(reader, lightpaths, routes, map)};
  content.bottlenecks.push_back(highest(content.tables.back(), "The fullest lightpaths", "load"));
  OpticalContent layer(reader);
  layer.add(lightpaths);
  layer.describe(content);
  // More would be a tangle.
  constexpr std::size_t most_drawn = 400;
  if (map.strokes.size() <= most_drawn) {
    content.pictures.push_back({"Virtual topology", std::move(map)});
  }
  return content;
}

}  // namespace lambdaplan::report
