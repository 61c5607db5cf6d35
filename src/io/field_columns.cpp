#include "io/field_columns.hpp"

#include <algorithm>
#include <array>

#include "base/text.hpp"
#include "io/synonyms.hpp"
#include "io/tokens.hpp"
#include "schema/models/common.hpp"
#include "schema/validate.hpp"

namespace lambdaplan::io {
namespace {

struct Unit {
  std::string_view name;
  double km;
};

constexpr std::array lengths{Unit{"km", 1},        Unit{"m", 1e-3},      Unit{"metres", 1e-3},
                             Unit{"meters", 1e-3}, Unit{"mi", 1.609344}, Unit{"miles", 1.609344}};
constexpr std::array<std::string_view, 3> angles{"deg", "degrees", "°"};

bool is_bit_rate(std::string_view unit) {
  if (unit.find_first_of("kmgt") == 0) unit.remove_prefix(1);
  return unit == "bps" || unit == "bit/s" || unit == "b/s" || unit == "bit" || unit == "bit_s";
}

struct Heading {
  const Setting* field = nullptr;
  std::string_view unit;
  double factor = 1;
};

/// As "length", "length_mi" or "traffic_gbit/s". An unknown unit leaves the field unknown.
Heading parse_heading(std::string_view text, std::span<const Setting* const> known) {
  if (const Setting* const field = field_called(text, known)) return {field};
  if (is_bit_rate(text)) return {field_called(key::value.name, known), text};
  const std::size_t split = text.rfind('_');
  if (split == std::string_view::npos) return {};
  const Setting* const field = field_called(text.substr(0, split), known);
  const std::string_view unit = text.substr(split + 1);
  if (const auto* const length = std::ranges::find(lengths, unit, &Unit::name);
      length != lengths.end()) {
    if (field == &key::length_km) return {field, unit, length->km};
    if (field == &key::x || field == &key::y) return {field, unit, 1000 * length->km};
  }
  const bool is_angle =
      (field == &key::lon || field == &key::lat) && std::ranges::count(angles, unit) > 0;
  return is_angle || is_bit_rate(unit) ? Heading{field, unit} : Heading{};
}

}  // namespace

FieldColumns::FieldColumns(const CsvTable& table, Element element,
                           std::initializer_list<std::optional<std::size_t>> structural,
                           Notes& notes)
    : table_(table) {
  const std::vector<const Setting*> known = known_fields(element);
  for (std::size_t position = 0; position < table.header.size(); ++position) {
    if (std::ranges::count(structural, position) > 0) continue;
    const std::string name = quote(table.header[position]);
    const auto [field, unit, factor] = parse_heading(table.header[position], known);
    if (field == nullptr) {
      notes.remarks.push_back("no model uses the column " + name);
      continue;
    }
    if (std::ranges::count(columns_, field, &Column::field) > 0) {
      refuse("two columns give {}; remove {}", quote(field->name), name);
    }
    if (factor != 1) {
      notes.remarks.push_back(fmt::format("the column {} is multiplied by {} to give {}", name,
                                          factor, quote(field->name)));
    }
    if (is_bit_rate(unit)) {
      notes.remarks.push_back(
          fmt::format("the column {} is taken as it is, so `capacity` is in {} too", name, unit));
    }
    columns_.push_back({position, field, factor});
  }
}

bool FieldColumns::has(const CsvTable& table, const Setting& field) {
  return std::ranges::any_of(table.header, [&](const std::string& text) {
    return parse_heading(text, std::array{&field}).field != nullptr;
  });
}

Value FieldColumns::value_of(const CsvRow& row, const Column& column) const {
  const Setting& field = *column.field;
  std::string cell = row.cells[column.position];
  for (const std::string_view truth : {"true", "false"}) {
    if (field.kind == Kind::boolean && equal_ignoring_case(cell, truth)) cell = truth;
  }
  std::optional<double> number;
  if (field.kind == Kind::number || field.kind == Kind::whole) {
    number = table_.number(row, column.position);
  }
  try {
    if (!number) return field.parse(cell);
    field.check(*number);
  } catch (const InputError& error) {
    refuse("line {}: {} {}", row.line, quote(field.name), error.what());
  }
  return column.factor == 1 ? *number : rounded(*number * column.factor);
}

Fields FieldColumns::read(const CsvRow& row) const {
  Fields fields;
  for (const Column& column : columns_) {
    if (!row.cells[column.position].empty()) fields.set(column.field->name, value_of(row, column));
  }
  return fields;
}

}  // namespace lambdaplan::io
