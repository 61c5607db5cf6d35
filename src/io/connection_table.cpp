#include "io/connection_table.hpp"

#include <algorithm>
#include <array>
#include <functional>
#include <map>

#include "base/text.hpp"
#include "io/field_columns.hpp"
#include "io/third_party.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

using Names = std::string_view;
constexpr auto source_columns =
    std::to_array<Names>({"source", "from", "src", "origin", "source_node", "from_node", "node_a",
                          "nodea", "a_end", "node1", "node_1", "ingress"});
constexpr auto target_columns = std::to_array<Names>(
    {"target", "to", "dst", "dest", "destination", "target_node", "destination_node", "to_node",
     "node_b", "nodeb", "node_z", "nodez", "b_end", "z_end", "node2", "node_2", "egress"});
constexpr auto connection_id_columns =
    std::to_array<Names>({"id", "link", "link_id", "demand_id", "name"});

bool has_ends(const CsvTable& table) {
  return table.column(source_columns) && table.column(target_columns);
}

/// `node_named` throws InputError for a node that it cannot take.
std::vector<Connection> connections_in(const CsvTable& table, Element element,
                                       const std::function<int(const std::string&)>& node_named,
                                       Notes& notes) {
  const std::size_t source = *table.column(source_columns);
  const std::size_t target = *table.column(target_columns);
  const std::optional<std::size_t> id = table.column(connection_id_columns);
  const FieldColumns columns(table, element, {source, target, id}, notes);
  std::vector<Connection> connections;
  IdIndex ids;
  for (const CsvRow& row : table.rows) {
    const auto end = [&](std::size_t column) {
      if (row.cells[column].empty()) {
        refuse("line {}: the column {} is empty; if this is a remark or a total, remove it",
               row.line, quote(table.header[column]));
      }
      return at_place(fmt::format("line {}", row.line),
                      [&] { return node_named(row.cells[column]); });
    };
    const bool is_named = id && !row.cells[*id].empty();
    connections.push_back(
        {is_named ? row.cells[*id]
                  : fmt::format("{}{}", element == Element::link ? 'L' : 'D', connections.size()),
         end(source), end(target), columns.read(row)});
    if (!ids.add(connections.back().id, 0)) {
      refuse("line {}: duplicate id {}", row.line, quote(connections.back().id));
    }
  }
  return connections;
}

void warn_of_near_twins(const std::vector<Node>& nodes, Notes& notes) {
  std::map<std::string, std::string> spellings;
  for (const Node& node : nodes) {
    if (const auto [first, is_new] = spellings.emplace(loosely(node.id), node.id); !is_new) {
      notes.warnings.push_back(fmt::format("{} and {} are spelled almost alike, but are two nodes",
                                           quote(first->second), quote(node.id)));
    }
  }
}

}  // namespace

std::optional<Instance> read_link_table(std::string_view text, Notes& notes) {
  const std::optional<CsvTable> table = read_csv(text, has_ends, limits::links);
  if (!table) return std::nullopt;
  constexpr auto traffic_columns =
      std::to_array<Names>({"value", "demand", "traffic", "volume", "erlangs"});
  const auto is_traffic = [&](std::string_view heading) {
    return std::ranges::count(traffic_columns, heading.substr(0, heading.find('_'))) > 0;
  };
  if (std::ranges::any_of(table->header, is_traffic) &&
      !FieldColumns::has(*table, key::length_km)) {
    refuse("this is a table of demands: give the network first, and this file with `demands`");
  }
  Instance instance{.origin = "csv"};
  IdIndex nodes;
  const auto node_named = [&](const std::string& id) {
    if (nodes.add(id, static_cast<int>(instance.nodes.size()))) instance.nodes.push_back({id, {}});
    limits::require_within(instance.nodes.size(), limits::nodes, "nodes");
    return *nodes.find(id);
  };
  instance.links = connections_in(*table, Element::link, node_named, notes);
  if (instance.links.empty()) refuse("the table has a header, but no links");
  warn_of_near_twins(instance.nodes, notes);
  merge_opposite_links(instance, notes);
  return instance;
}

std::optional<std::vector<Demand>> read_demand_table(std::string_view text, NodeFinder& nodes,
                                                     Notes& notes) {
  const std::optional<CsvTable> table = read_csv(text, has_ends, limits::demands);
  if (!table) return std::nullopt;
  if (!FieldColumns::has(*table, key::value) && !FieldColumns::has(*table, key::values)) {
    refuse("the header has no column \"value\" for the demands' bandwidth");
  }
  std::vector<Demand> demands = connections_in(
      *table, Element::demand,
      [&](const std::string& id) {
        const std::optional<int> node = nodes.take(id);
        if (!node) refuse("the network has no node {}", quote(id));
        return *node;
      },
      notes);
  for (std::size_t index = 0; index < demands.size(); ++index) {
    if (!demands[index].fields.contains(key::value.name) &&
        !demands[index].fields.contains(key::values.name)) {
      refuse("line {}: the demand has no value", table->rows[index].line);
    }
  }
  return demands;
}

}  // namespace lambdaplan::io
