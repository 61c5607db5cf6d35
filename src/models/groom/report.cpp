#include <numeric>

#include "models/optical_content.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::report {
namespace {

/// `routed` counts each demand's accepted flows.
void describe_traffic(const PlanReader& reader, const std::vector<double>& routed,
                      Content& content) {
  Table demands{"demands",
                {"id", "source", "target", "value", "flows", "accepted", "rejected_value"}};
  std::map<double, double> accepted;
  double offered = 0;
  double carried = 0;
  for (std::size_t index = 0; index < routed.size(); ++index) {
    const Demand& demand = reader.instance.demands[index];
    const double size = key::value.number(demand.fields);
    const double flows = key::count.number(demand.fields);
    demands.rows.push_back(
        reader.row_of(demand, {size, flows, routed[index], size * (flows - routed[index])}));
    accepted[size] += routed[index];
    offered += size * flows;
    carried += size * routed[index];
  }
  content.figures.set("carried_share", offered > 0 ? carried / offered : 1);
  constexpr std::size_t most_sizes = 6;
  for (const auto& [size, flows] : accepted) {
    if (accepted.size() <= most_sizes) {
      content.figures.set(fmt::format("accepted_of_size_{}", size), flows);
    }
  }
  content.rejected = highest(demands, "The demands that lose the most", "rejected_value");
  content.tables.push_back(std::move(demands));
}

/// The multipliers behind the bound say which of several full resources matters most.
Table price_table(const PlanReader& reader, const Record& prices) {
  Table table{"", {"one more", "at", "worth"}};
  for (const Record& link : prices.records("links")) {
    const std::optional<int> index = reader.links.find(link.id("id"));
    if (index) {
      table.rows.push_back({"wavelength", reader.link_name(*index),
                            link.number("forward") + link.number("backward")});
    }
  }
  for (const Record& node : prices.records("nodes")) {
    const std::optional<int> index = reader.nodes.find(node.id("id"));
    for (const std::string_view port : {"transmitter", "receiver"}) {
      if (index) table.rows.push_back({port, reader.names[*index], node.number(port)});
    }
  }
  // A price below this is noise from the iteration.
  const double noise = 1e-6 * reader.plan.objective.value_or(0);
  std::erase_if(table.rows, [&](const List& row) { return *row.back().get<double>() < noise; });
  return highest(table, "Where more equipment earns the most", "worth");
}

}  // namespace

Content groom_content(const PlanReader& reader) {
  const std::vector<Record> lightpaths = reader.records("lightpaths");
  const std::vector<Record> routes = reader.records("routes");
  std::vector<double> routed(reader.instance.demands.size());
  std::vector<double> loads(lightpaths.size());
  for (const Record& route : routes) {
    const int demand = route.lookup("demand", reader.demands, "demand");
    routed[demand] += route.amount("count");
    const double volume =
        route.amount("count") * key::value.number(reader.instance.demands[demand].fields);
    for (const int lightpath : route.positions("lightpaths", loads.size())) {
      loads[lightpath] += volume / key::capacity.number(reader.section);
    }
  }
  Content content{"Profit",
                  {{"lightpaths", lightpaths.size()},
                   {"mean_lightpath_load", share(std::reduce(loads.begin(), loads.end()),
                                                 static_cast<double>(loads.size()))}}};
  content.tables = {lightpath_table(lightpaths, {"wavelength"}, loads),
                    table_of("routes", routes, {"demand", "count", "lightpaths"})};
  describe_traffic(reader, routed, content);
  if (reader.decisions.has("prices")) {
    content.bottlenecks.push_back(price_table(reader, reader.decisions.record("prices")));
  }
  OpticalContent layer(reader);
  layer.add(lightpaths);
  layer.describe(content);
  return content;
}

}  // namespace lambdaplan::report
