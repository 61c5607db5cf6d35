#include <algorithm>
#include <numeric>

#include "models/groom/prices.hpp"
#include "models/optical_content.hpp"
#include "schema/models/groom.hpp"

namespace lambdaplan::report {
namespace {

/// The terms of the profit.
struct Accounts {
  double revenue = 0;
  double grooming = 0;
  double equipment = 0;
};

/// `routed` counts each demand's accepted flows.
void describe_traffic(const PlanReader& reader, const std::vector<double>& routed,
                      Content& content) {
  Sheet demands = PlanReader::connection_sheet("demands", "demand",
                                               {"value", "flows", "accepted", "rejected_value"});
  std::map<double, double> accepted;
  double offered = 0;
  double carried = 0;
  for (std::size_t index = 0; index < routed.size(); ++index) {
    const Demand& demand = reader.instance.demands[index];
    const double size = key::value.number(demand.fields);
    const double flows = key::count.number(demand.fields);
    reader.add(demands, demand, {size, flows, routed[index], size * (flows - routed[index])});
    content.traffic.push_back({size * flows, size * routed[index]});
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
  reader.tie_routes(content.table("routes"), demands);
  content.shortlists.push_back(
      highest(demands, "The demands that lose the most", "rejected_value"));
  content.layers.push_back(
      largest_layer("Rejected", demands, "rejected_value", "The traffic that is left out"));
  content.tables.push_back(std::move(demands));
}

/// The multipliers behind the bound say which of several full resources matters most.
void read_prices(const PlanReader& reader, const Record& prices, double unit,
                 Resources& resources) {
  double dearest_bandwidth = 0;
  for (const Record& link : prices.records("links")) {
    if (const std::optional<int> index = reader.links.find(link.id("id"))) {
      resources[*index].worth = link.number("forward") + link.number("backward");
    }
  }
  for (const Record& node : prices.records("nodes")) {
    const std::optional<int> index = reader.nodes.find(node.id("id"));
    if (!index) continue;
    const std::size_t first = reader.instance.links.size() + 2 * *index;
    resources[first].worth = node.number("transmitter");
    resources[first + 1].worth = node.number("receiver");
    if (!node.has("bandwidth")) continue;
    for (const Value& price : node.list("bandwidth")) {
      if (price.get<double>() != nullptr)
        dearest_bandwidth = std::max(dearest_bandwidth, *price.get<double>());
    }
  }
  // Under a thousandth of the dearest lightpath, a price is noise from the iteration.
  const double noise = 1e-3 * dearest_bandwidth * key::capacity.number(reader.section);
  for (Resource& each : resources) {
    if (each.worth <= noise || each.available == unlimited) each.worth = 0;
    each.worth /= unit;
  }
}

void describe_prices(const Resources& resources, std::string_view effect, Sheet& links,
                     Sheet& nodes, Content& content) {
  std::map<std::string, List> prices;
  std::vector<std::optional<double>> by_node(nodes.rows.size());
  for (const Resource& each : resources) {
    prices[each.unit].emplace_back(rounded(each.worth, 4));
    if (each.row.table == nodes.name && each.worth > 0) {
      by_node[each.row.index] = std::max(by_node[each.row.index].value_or(0), each.worth);
    }
  }
  links.add_column("wavelength_price", prices["wavelengths"]);
  nodes.add_column("transmitter_price", prices["transmitters"]);
  nodes.add_column("receiver_price", prices["receivers"]);
  Frame frame = frame_of(links, "wavelength_price", Scale::amount);
  frame.nodes = std::move(by_node);
  content.layers.push_back(
      {"Prices",
       fmt::format("What one more wavelength on a link, or one more transmitter or "
                   "receiver at a node, would {}.",
                   effect),
       {std::move(frame)}});
  content.shortlists.push_back(
      highest(links, "Where one more wavelength earns the most", "wavelength_price"));
  for (const std::string port : {"transmitter", "receiver"}) {
    Shortlist list =
        highest(nodes, fmt::format("Where one more {} earns the most", port), port + "_price");
    list.columns = {"name", port + "s", "load", port + "_price"};
    content.shortlists.push_back(std::move(list));
  }
}

Answer groom_purchase(const Resources& resources, std::string_view effect, const Content& content) {
  Answer priced = buy_by_price(resources, fmt::format("what one more would {}", effect));
  if (!priced.items.empty()) return priced;
  if (*content.figures.get<double>("carried_share") == 1) {
    return {"Nothing yet", "All the traffic is carried, and no limit has a price."};
  }
  Answer full = buy_by_load(resources, "No limit has a price, so more may not pay:");
  if (full.items.empty()) {
    full.detail =
        "No limit has a price, and none is full. What is left out may not pay for its lightpaths, "
        "be larger than one, or have no path.";
  }
  return full;
}

}  // namespace

Content groom_content(const PlanReader& reader) {
  const std::vector<Record> lit = reader.records("lightpaths");
  const std::vector<Record> chains = reader.records("routes");
  Sheet lightpaths = lightpath_sheet(reader, lit, {"wavelength"});
  Sheet routes = reader.route_sheet(chains, {"demand", "count", "lightpaths"});
  Trunks trunks = trunks_of(lightpaths);
  std::vector<double> routed(reader.instance.demands.size());
  std::vector<double> loads(lit.size());
  Accounts accounts;
  for (std::size_t index = 0; index < chains.size(); ++index) {
    const int demand = chains[index].lookup("demand", reader.demands, "demand");
    const Fields& fields = reader.instance.demands[demand].fields;
    const double volume = chains[index].amount("count") * key::value.number(fields);
    const std::vector<int> chain = chains[index].positions("lightpaths", loads.size());
    routed[demand] += chains[index].amount("count");
    accounts.revenue += volume * key::revenue.number(fields, reader.section);
    for (const int lightpath : chain) {
      loads[lightpath] += volume / key::capacity.number(reader.section);
      trunks[{lightpaths.ties[lightpath].source, lightpaths.ties[lightpath].target}].traffic +=
          volume;
      accounts.grooming += volume * key::grooming_cost.number(fields, reader.section);
    }
    routes.ties[index].parts = rows_in("lightpaths", chain);
  }
  for (const Tie& tie : lightpaths.ties) {
    const Instance& instance = reader.instance;
    accounts.equipment +=
        key::transmitter_cost.number(instance.nodes[tie.source].fields, reader.section) +
        key::receiver_cost.number(instance.nodes[tie.target].fields, reader.section);
    for (const Row& link : tie.parts) {
      accounts.equipment +=
          key::channel_cost.number(instance.links[link.index].fields, reader.section);
    }
  }
  lightpaths.add_column("load", List(loads.begin(), loads.end()));
  Content content{"Profit",
                  {{"lightpaths", lit.size()},
                   {"mean_lightpath_load", share(std::reduce(loads.begin(), loads.end()),
                                                 static_cast<double>(loads.size()))}}};
  content.tables.push_back(std::move(lightpaths));
  content.tables.push_back(std::move(routes));
  describe_traffic(reader, routed, content);

  OpticalContent optical(reader);
  optical.add(lit);
  Resources resources = optical.resources();
  Sheet links = optical.link_sheet();
  Sheet nodes = optical.node_sheet();
  const groom::PriceMeaning meaning = groom::meaning_of_prices(reader.plan);
  if (reader.decisions.has("prices")) {
    read_prices(reader, reader.decisions.record("prices"), meaning.unit, resources);
    describe_prices(resources, meaning.effect, links, nodes, content);
  }
  optical.describe(std::move(links), std::move(nodes), resources, content);
  describe_trunks(reader, trunks, content);
  content.answers =
      answers_of(what_is_carried(reader, content, reader.unit()),
                 what_it_costs(reader, "Profit",
                               {{"Revenue", reader.plan.priorities ? 0 : accounts.revenue},
                                {"Cost of " + counted(lit.size(), "lightpath"), accounts.equipment},
                                {"Cost of grooming", accounts.grooming}}),
                 resources, groom_purchase(resources, meaning.effect, content));
  return content;
}

}  // namespace lambdaplan::report
