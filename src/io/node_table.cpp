#include "io/node_table.hpp"

#include <algorithm>
#include <array>

#include "io/csv.hpp"
#include "io/tokens.hpp"
#include "network/ids.hpp"
#include "network/text.hpp"
#include "network/validate.hpp"

namespace lambdaplan::io {
namespace {

constexpr std::array<std::string_view, 5> id_columns{"id", "node", "node_id", "name", "label"};
constexpr std::array<std::pair<std::string_view, std::string_view>, 6> synonyms{
    {{"longitude", "lon"},
     {"lng", "lon"},
     {"long", "lon"},
     {"latitude", "lat"},
     {"x_m", "x"},
     {"y_m", "y"}}};

std::string_view field_name(std::string_view heading) {
  const auto* const found =
      std::ranges::find(synonyms, heading, &decltype(synonyms)::value_type::first);
  return found == synonyms.end() ? heading : found->second;
}

bool has_positions(const CsvTable& table) {
  const auto has = [&](std::string_view name) {
    return std::ranges::count(table.header, name, field_name) > 0;
  };
  return (has("x") && has("y")) || (has("lon") && has("lat"));
}

Value value_of(const CsvTable& table, const CsvRow& row, std::size_t column,
               const Setting& setting) {
  const std::string& cell = row.cells[column];
  Value value = cell;
  if (setting.kind == Kind::number || setting.kind == Kind::whole) {
    value = table.number(row, column);
  }
  if (setting.kind == Kind::boolean &&
      (equal_ignoring_case(cell, "true") || equal_ignoring_case(cell, "false"))) {
    value = equal_ignoring_case(cell, "true");
  }
  try {
    setting.check(value);
  } catch (const InputError& error) {
    refuse("line {}: {} {}", row.line, quote(setting.name), error.what());
  }
  return value;
}

}  // namespace

std::optional<Instance> read_node_table(std::string_view text, Notes& notes) {
  const std::optional<CsvTable> table = read_csv(text, has_positions);
  if (!table) return std::nullopt;
  const std::optional<std::size_t> id_column = table->column(id_columns);
  if (!id_column) refuse("the header has positions, but no column \"id\"");

  const std::vector<const Setting*> known = known_fields(Element::node);
  std::vector<std::pair<std::size_t, const Setting*>> columns;
  for (std::size_t column = 0; column < table->header.size(); ++column) {
    const auto setting =
        std::ranges::find(known, field_name(table->header[column]), &Setting::name);
    if (column == *id_column) continue;
    if (setting == known.end()) {
      notes.remarks.push_back("no model uses the column " + quote(table->header[column]));
    } else if (std::ranges::count(columns, *setting,
                                  &std::pair<std::size_t, const Setting*>::second) > 0) {
      refuse("two columns give {}; remove {}", quote((*setting)->name),
             quote(table->header[column]));
    } else {
      columns.emplace_back(column, *setting);
    }
  }

  Instance instance{.origin = "csv"};
  IdIndex ids;
  for (const CsvRow& row : table->rows) {
    Node node{row.cells[*id_column], {}};
    if (node.id.empty()) refuse("line {}: the node has no id", row.line);
    if (&row == &table->rows.back() && equal_ignoring_case(node.id, "total")) {
      refuse("line {}: this looks like a row of totals, not a node; remove it", row.line);
    }
    if (!ids.add(node.id, 0)) refuse("line {}: duplicate node id {}", row.line, quote(node.id));
    for (const auto& [column, setting] : columns) {
      if (!row.cells[column].empty()) {
        node.fields.set(setting->name, value_of(*table, row, column, *setting));
      }
    }
    const auto has = [&](std::string_view name) { return node.fields.contains(name); };
    if (!(has("x") && has("y")) && !(has("lon") && has("lat"))) {
      refuse("line {}: node {} has no position", row.line, quote(node.id));
    }
    instance.nodes.push_back(std::move(node));
  }
  return instance;
}

}  // namespace lambdaplan::io
