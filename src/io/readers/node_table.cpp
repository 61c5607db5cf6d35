// A table with a row for each node.
#include "io/readers/tables.hpp"
#include "io/rules/fields.hpp"
#include "io/rules/headings.hpp"
#include "io/rules/mesh_words.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

bool is_position(const auto& has) {
  return (has(key::x) && has(key::y)) || (has(key::lon) && has(key::lat));
}

/// In GNPy's sheet a site is a node only if its type says ROADM, or if lines branch there.
void mark_huts(const CsvTable& table, std::size_t id, Draft& draft) {
  const std::optional<std::size_t> type = find_heading(table.header, {"type"});
  if (!type || squashed(table.header[id]) != "city") return;
  const bool is_gnpy =
      find_heading(table.header, {"state"}) && find_heading(table.header, {"region"});
  for (const CsvRow& row : table.rows) {
    const std::string kind = squashed(row.cells[*type]);
    if (kind == "ila" || kind == "fused" || (kind.empty() && is_gnpy))
      draft.huts.insert(row.cells[id]);
  }
}

}  // namespace

bool has_positions(const CsvTable& table) {
  return is_position([&](const Setting& field) { return has_heading_for(table.header, field); });
}

std::optional<CsvTable> find_node_table(std::string_view text, Positions positions) {
  const auto with_positions = [](const CsvTable& table, const Cells& /*below*/) {
    return has_positions(table);
  };
  const auto with_id = [](const CsvTable& table, const Cells& below) {
    return find_node_id(table.header) &&
           (table.separator != ' ' || below.size() == table.header.size());
  };
  std::optional<CsvTable> table = read_csv(text, with_positions, limits::nodes);
  return table || positions == Positions::required ? table : read_csv(text, with_id, limits::nodes);
}

Draft nodes_in(CsvTable table, Positions positions, Reading& reading) {
  read_site_types(table);
  const std::optional<std::size_t> id_column = find_node_id(table.header);
  if (!id_column)
    refuse("the header has positions, but no column \"id\" among {}", quoted_few(table.header, 12));
  Draft draft{{.origin = "csv"}};
  std::vector<Fields> fields = fields_of(table, Element::node, {id_column}, draft, reading);
  IdIndex ids;
  for (const CsvRow& row : table.rows) {
    const std::string& id = row.cells[*id_column];
    if (id.empty()) refuse("line {}: the node has no id", row.line);
    if (&row == &table.rows.back() && squashed(id) == "total") {
      refuse("line {}: this looks like a row of totals, not a node; remove it", row.line);
    }
    if (!ids.add(composed(id), 0)) refuse("line {}: duplicate node id {}", row.line, quote(id));
    const Node& node =
        draft.instance.nodes.emplace_back(Node{id, std::move(fields[&row - table.rows.data()])});
    if (positions == Positions::required &&
        !is_position([&](const Setting& field) { return node.fields.contains(field.name); })) {
      refuse("line {}: node {} has no position", row.line, quote(id));
    }
  }
  mark_huts(table, *id_column, draft);
  return draft;
}

}  // namespace lambdaplan::io
