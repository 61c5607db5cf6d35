#include "models/plan_reader.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "schema/demands.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::report {
namespace {

Value as_cell(const Value* value) {
  if (value == nullptr || value->get<List>() == nullptr) return value != nullptr ? *value : Value();
  std::string joined;
  for (const Value& item : *value->get<List>()) {
    joined += (joined.empty() ? "" : " > ") +
              (item.get<std::string>() != nullptr ? *item.get<std::string>() : describe(item));
  }
  return joined;
}

}  // namespace

std::vector<std::string> names_of(const std::vector<Node>& nodes) {
  std::vector<std::string> names;
  std::map<std::string, int> uses;
  for (const Node& node : nodes) {
    ++uses[names.emplace_back(node.fields.contains(key::name.name) ? key::name.text(node.fields)
                                                                   : node.id)];
  }
  for (std::size_t node = 0; node < nodes.size(); ++node) {
    if (uses[names[node]] > 1 && names[node] != nodes[node].id) {
      names[node] += fmt::format(" ({})", nodes[node].id);
    }
  }
  return names;
}

std::string readable(double number) {
  if (std::isnan(number) || std::abs(number) < 1e3 || std::abs(number) >= 1e15) {
    return fmt::format("{:.5g}", number + 0.0);
  }
  const long long tenths = std::abs(number) < 1e4 ? std::llround(10 * std::abs(number))
                                                  : 10 * std::llround(std::abs(number));
  return fmt::format("{}{}{}", number < 0 ? "-" : "", fmt::group_digits(tenths / 10),
                     tenths % 10 != 0 ? fmt::format(".{}", tenths % 10) : "");
}

std::string readable_share(double share) {
  constexpr double noise = 1e-6;
  if (std::abs(share) > noise && std::abs(share) < 0.001)
    return fmt::format("{:.1g}%", 100 * share);
  const double tenths = std::round(1000 * share);
  return readable((share < 1 - noise ? std::min(tenths, 999.0) : tenths) / 10) + "%";
}

PlanReader::PlanReader(const SavedPlan& saved)
    : plan(saved),
      instance(saved.instance.value()),
      section(Schema{saved.model, {}, {}}.section(instance)),
      decisions(saved.decisions, "") {}

std::vector<Record> PlanReader::records(std::string_view key) const {
  return decisions.has(key) ? decisions.records(key) : std::vector<Record>();
}

std::string PlanReader::pair(int source, int target, bool is_one_way) const {
  return fmt::format("{} {} {}", names[source], is_one_way ? "→" : "–", names[target]);
}

std::string PlanReader::link_name(int link) const {
  return pair(instance.links[link].source, instance.links[link].target, instance.directed);
}

Sheet PlanReader::link_sheet(const Lines& columns) const {
  return connection_sheet("links", "link", columns, instance.directed);
}

Sheet PlanReader::connection_sheet(std::string name, std::string noun, const Lines& columns,
                                   bool is_one_way) {
  Sheet sheet{{std::move(name), {"id", "source", "target"}}, std::move(noun), is_one_way};
  sheet.header.insert(sheet.header.end(), columns.begin(), columns.end());
  return sheet;
}

void PlanReader::add(Sheet& sheet, const Connection& connection, const List& rest,
                     std::vector<Row> parts) const {
  List row{connection.id, names[connection.source], names[connection.target]};
  row.insert(row.end(), rest.begin(), rest.end());
  sheet.add(std::move(row), {connection.source, connection.target, std::move(parts)});
}

std::optional<int> PlanReader::link_of(const Sheet& sheet, int row) const {
  return sheet.header.front() == "id" ? links.find(*sheet.rows[row].front().get<std::string>())
                                      : std::nullopt;
}

Sheet PlanReader::node_sheet() const {
  Sheet sheet{{"nodes", {"id", "name"}}, "node"};
  for (int node = 0; node < std::ssize(names); ++node) {
    sheet.add({instance.nodes[node].id, names[node]}, {node, node});
  }
  return sheet;
}

Sheet PlanReader::plain_node_sheet() const {
  std::vector<int> degrees(names.size());
  for (const Link& link : instance.links) {
    ++degrees[link.source];
    ++degrees[link.target];
  }
  Sheet sheet = node_sheet();
  sheet.add_column("links", List(degrees.begin(), degrees.end()));
  return sheet;
}

Sheet PlanReader::plain_demand_sheet() const {
  Sheet sheet = connection_sheet("demands", "demand", {"volume"});
  for (const Demand& demand : instance.demands) add(sheet, demand, {peak_volume(demand)});
  return sheet;
}

Sheet PlanReader::route_sheet(const std::vector<Record>& routes, Lines keys) const {
  Sheet sheet{table_of("routes", routes, std::move(keys)), "route"};
  for (const Record& route : routes) {
    const Demand& demand = instance.demands[route.lookup("demand", demands, "demand")];
    sheet.rows[sheet.ties.size()].front() = demand.id;
    sheet.ties.push_back({demand.source, demand.target});
  }
  return sheet;
}

void PlanReader::tie_routes(const Sheet& routes, Sheet& demand_sheet) const {
  for (int route = 0; route < std::ssize(routes.rows); ++route) {
    const int demand = demands.find(*routes.rows[route].front().get<std::string>()).value();
    demand_sheet.ties[demand].parts.push_back({routes.name, route});
  }
}

std::vector<Carriage> PlanReader::traffic(std::optional<double> carried_share) const {
  std::vector<Carriage> all;
  for (const Demand& demand : instance.demands) {
    Carriage& each = all.emplace_back(Carriage{peak_volume(demand)});
    if (carried_share) each.carried = *carried_share * each.offered;
  }
  return all;
}

std::vector<int> PlanReader::arcs(int source, const std::vector<int>& path) const {
  std::vector<int> found;
  for (const int index : path) {
    const Link& link = instance.links[index];
    found.push_back(2 * index + (link.source == source ? 0 : 1));
    source = link.source == source ? link.target : link.source;
  }
  return found;
}

Table table_of(std::string name, const std::vector<Record>& records,
               std::vector<std::string> keys) {
  Table table{std::move(name), std::move(keys)};
  for (const Record& record : records) {
    List& row = table.rows.emplace_back();
    for (const std::string& key : table.header) row.push_back(as_cell(record.fields().find(key)));
  }
  return table;
}

}  // namespace lambdaplan::report
