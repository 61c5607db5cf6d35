#include <numeric>

#include "network/schemas/common.hpp"
#include "report/optical_layer.hpp"

namespace lambdaplan::report {
namespace {

/// `routed` counts each demand's accepted flows.
void describe_traffic(const Reading& reading, const std::vector<double>& routed, Digest& digest) {
  Table demands{"demands",
                {"id", "source", "target", "value", "flows", "accepted", "rejected_value"}};
  std::map<double, double> accepted;
  double offered = 0;
  double carried = 0;
  for (std::size_t index = 0; index < routed.size(); ++index) {
    const Demand& demand = reading.instance.demands[index];
    const double size = key::value.number(demand.fields);
    const double flows = key::count.number(demand.fields);
    demands.rows.push_back(
        reading.row_of(demand, {size, flows, routed[index], size * (flows - routed[index])}));
    accepted[size] += routed[index];
    offered += size * flows;
    carried += size * routed[index];
  }
  digest.figures.set("carried_share", offered > 0 ? carried / offered : 1);
  constexpr std::size_t most_sizes = 6;
  for (const auto& [size, flows] : accepted) {
    if (accepted.size() <= most_sizes) {
      digest.figures.set(fmt::format("accepted_of_size_{}", size), flows);
    }
  }
  digest.rejected = demands.highest("The demands that lose the most", "rejected_value");
  digest.tables.push_back(std::move(demands));
}

/// The multipliers behind the bound say which of several full resources matters most.
Table price_table(const Reading& reading, const Record& prices) {
  Table table{"", {"one more", "at", "worth"}};
  for (const Record& link : prices.records("links")) {
    const std::optional<int> index = reading.links.find(link.id("id"));
    if (index) {
      table.rows.push_back({"wavelength", reading.link_name(*index),
                            link.number("forward") + link.number("backward")});
    }
  }
  for (const Record& node : prices.records("nodes")) {
    const std::optional<int> index = reading.nodes.find(node.id("id"));
    for (const std::string_view port : {"transmitter", "receiver"}) {
      if (index) table.rows.push_back({port, reading.names[*index], node.number(port)});
    }
  }
  // A price below this is noise from the iteration.
  const double noise = 1e-6 * reading.plan.objective.value_or(0);
  std::erase_if(table.rows, [&](const List& row) { return *row.back().get<double>() < noise; });
  return table.highest("Where more equipment earns the most", "worth");
}

}  // namespace

Digest digest_groom(const Reading& reading) {
  const std::vector<Record> lightpaths = reading.records("lightpaths");
  const std::vector<Record> routes = reading.records("routes");
  std::vector<double> routed(reading.instance.demands.size());
  std::vector<double> loads(lightpaths.size());
  for (const Record& route : routes) {
    const int demand = route.lookup("demand", reading.demands, "demand");
    routed[demand] += route.amount("count");
    const double volume =
        route.amount("count") * key::value.number(reading.instance.demands[demand].fields);
    for (const int lightpath : route.positions("lightpaths", loads.size())) {
      loads[lightpath] += volume / key::capacity.number(reading.section);
    }
  }
  Digest digest{"Profit",
                {{"lightpaths", lightpaths.size()},
                 {"mean_lightpath_load", share(std::reduce(loads.begin(), loads.end()),
                                               static_cast<double>(loads.size()))}}};
  digest.tables = {lightpath_table(lightpaths, {"wavelength"}, loads),
                   table_of("routes", routes, {"demand", "count", "lightpaths"})};
  describe_traffic(reading, routed, digest);
  if (reading.decisions.has("prices")) {
    digest.bottlenecks.push_back(price_table(reading, reading.decisions.record("prices")));
  }
  OpticalLayer layer(reading);
  layer.add(lightpaths);
  layer.describe(digest);
  return digest;
}

}  // namespace lambdaplan::report
