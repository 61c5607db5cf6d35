#include "io/node_table.hpp"

#include <array>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "io/field_columns.hpp"
#include "io/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

constexpr std::array<std::string_view, 6> node_id_columns{"id",   "node", "node_id",
                                                          "site", "name", "label"};

bool is_position(const auto& has) {
  return (has(key::x) && has(key::y)) || (has(key::lon) && has(key::lat));
}

bool has_positions(const CsvTable& table) {
  return is_position([&](const Setting& field) { return FieldColumns::has(table, field); });
}

bool has_id_and_more(const CsvTable& table) {
  return table.header.size() > 1 && table.column(node_id_columns);
}

Instance nodes_in(const CsvTable& table, bool needs_positions, Notes& notes) {
  const std::optional<std::size_t> id_column = table.column(node_id_columns);
  if (!id_column) refuse("the header has positions, but no column \"id\"");
  const FieldColumns columns(table, Element::node, {id_column}, notes);
  Instance instance{.origin = "csv"};
  IdIndex ids;
  for (const CsvRow& row : table.rows) {
    const std::string& id = row.cells[*id_column];
    if (id.empty()) refuse("line {}: the node has no id", row.line);
    if (&row == &table.rows.back() && equal_ignoring_case(id, "total")) {
      refuse("line {}: this looks like a row of totals, not a node; remove it", row.line);
    }
    if (!ids.add(id, 0)) refuse("line {}: duplicate node id {}", row.line, quote(id));
    const Node& node = instance.nodes.emplace_back(Node{id, columns.read(row)});
    if (needs_positions &&
        !is_position([&](const Setting& field) { return node.fields.contains(field.name); })) {
      refuse("line {}: node {} has no position", row.line, quote(id));
    }
  }
  return instance;
}

}  // namespace

std::optional<Instance> read_node_table(std::string_view text, Notes& notes) {
  const std::optional<CsvTable> table = read_csv(text, has_positions, limits::nodes);
  return table ? std::optional(nodes_in(*table, true, notes)) : std::nullopt;
}

std::optional<Instance> read_node_fields(std::string_view text, Notes& notes) {
  std::optional<CsvTable> table = read_csv(text, has_positions, limits::nodes);
  if (!table) table = read_csv(text, has_id_and_more, limits::nodes);
  return table ? std::optional(nodes_in(*table, false, notes)) : std::nullopt;
}

}  // namespace lambdaplan::io
