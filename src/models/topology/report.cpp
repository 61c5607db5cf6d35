#include "models/optical_content.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::report {
namespace {

Fields topology_figures(const PlanReader& reader, std::size_t lightpaths) {
  Fields figures{{"lightpaths", lightpaths}};
  if (reader.decisions.has("converters")) {
    figures.set("converters", reader.decisions.number("converters"));
  }
  if (const auto* const used = reader.plan.decisions.get<Fields>("utilisation")) {
    for (const std::string_view kind : {"transmitters", "receivers", "wavelengths"}) {
      if (const auto* const figure = used->get<double>(kind)) {
        figures.set(fmt::format("{}_used_share", kind), *figure);
      }
    }
  }
  return figures;
}

}  // namespace

Content topology_content(const PlanReader& reader) {
  const std::vector<Record> lit = reader.records("lightpaths");
  const std::vector<Record> chains = reader.records("routes");
  Content content{.objective_name = "Mean hops",
                  .figures = topology_figures(reader, lit.size()),
                  .tables = {lightpath_sheet(reader, lit, {"wavelengths"})},
                  .traffic = reader.traffic(1)};
  OpticalContent optical(reader);
  optical.add(lit);
  Resources resources = optical.resources();
  const std::span ports = std::span(resources).subspan(reader.instance.links.size());

  // Parallel lightpaths share their pair's traffic.
  Trunks trunks = trunks_of(content.table("lightpaths"));
  Sheet routes = reader.route_sheet(chains, {"demand", "amount", "nodes"});
  double detoured = 0;
  for (std::size_t index = 0; index < chains.size(); ++index) {
    const std::vector<int> stops = chains[index].lookups("nodes", reader.nodes, "node");
    const double amount = chains[index].amount("amount");
    for (std::size_t stop = 1; stop < stops.size(); ++stop) {
      const auto trunk = trunks.find({stops[stop - 1], stops[stop]});
      if (trunk == trunks.end()) continue;
      trunk->second.traffic += amount;
      routes.ties[index].parts.push_back({"pairs", trunk->second.row});
    }
    if (stops.size() <= 2) continue;
    detoured += amount;
    ports[2 * stops.front()].worth += amount;
    ports[2 * stops.back() + 1].worth += amount;
  }
  Sheet demands = reader.plain_demand_sheet();
  reader.tie_routes(routes, demands);
  content.tables.push_back(std::move(routes));
  describe_trunks(reader, trunks, content);
  content.shortlists.push_back(highest(content.table("pairs"), "The fullest lightpaths", "load"));
  optical.describe(optical.link_sheet(), optical.node_sheet(), resources, content);
  content.tables.push_back(std::move(demands));

  content.answers = answers_of(
      what_is_carried(reader, content, reader.unit()),
      what_it_costs(
          reader, "Mean hops",
          {{"Lightpaths", lit.size()},
           {"Wavelength converters",
            reader.decisions.has("converters") ? reader.decisions.number("converters") : 0},
           {"Traffic that changes lightpath", detoured}}),
      resources,
      detoured > 0
          ? buy_by_load(resources, "Nodes rank by their traffic that has no direct lightpath:")
          : Answer{"Nothing yet", "All the traffic rides a single lightpath."});
  return content;
}

}  // namespace lambdaplan::report
