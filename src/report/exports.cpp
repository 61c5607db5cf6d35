// A plan for other programs: its tables as a workbook, and its map as GeoJSON.
#include "report/exports.hpp"

#include <xlsxwriter.h>

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>
#include <cmath>
#include <regex>
#include <stdexcept>

#include "graph/geography.hpp"
#include "io/files.hpp"
#include "io/syntax/json.hpp"
#include "models/plan_reader.hpp"
#include "report/pages.hpp"
#include "schema/models/common.hpp"
#include "schema/plan.hpp"

namespace lambdaplan {
namespace report {
namespace {

/// Below its header, of the 1,048,576 that a sheet has.
constexpr std::size_t rows_in_a_sheet = 1'000'000;

void require_written(lxw_error error) {
  if (error != LXW_NO_ERROR) refuse("cannot write the workbook: {}", lxw_strerror(error));
}

/// Excel takes "_x0041_" for the code of a letter. That is also the only way to write the two
/// characters above the controls that XML forbids.
std::string as_literal(std::string text) {
  if (text.find("_x") != std::string::npos) {
    static const std::regex code("_(?=x[0-9A-Fa-f]{4}[_\\x01-\\x08\\x0B-\\x1F])");
    text = std::regex_replace(text, code, "_x005F_");
  }
  boost::replace_all(text, "\uFFFE", "_xFFFE_");
  boost::replace_all(text, "\uFFFF", "_xFFFF_");
  return text;
}

void write_cell(lxw_worksheet* sheet, std::size_t row, std::size_t column, const Value& cell,
                lxw_format* format = nullptr) {
  const auto down = static_cast<lxw_row_t>(row);
  const auto across = static_cast<lxw_col_t>(column);
  if (const auto* const number = cell.get<double>(); number != nullptr && std::isfinite(*number)) {
    require_written(worksheet_write_number(sheet, down, across, *number, format));
  } else if (const auto* const truth = cell.get<bool>()) {
    require_written(worksheet_write_boolean(sheet, down, across, *truth ? 1 : 0, format));
  } else if (cell != Value()) {
    const std::string text =
        cell.get<std::string>() != nullptr ? *cell.get<std::string>() : as_text(cell);
    require_written(worksheet_write_string(sheet, down, across, as_literal(text).c_str(), format));
  }
}

void add_sheet(lxw_workbook* book, const std::string& name, const Table& table,
               std::span<const List> rows, lxw_format* bold) {
  require_written(workbook_validate_sheet_name(book, name.c_str()));
  lxw_worksheet* const sheet = workbook_add_worksheet(book, name.c_str());
  if (sheet == nullptr)
    refuse("cannot write the workbook: there is no room for its temporary files");
  constexpr double column_width = 16;
  worksheet_set_column(sheet, 0, static_cast<lxw_col_t>(table.header.size()), column_width,
                       nullptr);
  worksheet_freeze_panes(sheet, 1, 0);
  for (std::size_t column = 0; column < table.header.size(); ++column)
    write_cell(sheet, 0, column, table.header[column], bold);
  for (std::size_t row = 0; row < rows.size(); ++row) {
    for (std::size_t column = 0; column < rows[row].size(); ++column)
      write_cell(sheet, row + 1, column, rows[row][column]);
  }
}

List coordinates(const Place& place) { return {std::remainder(place.lon, 360), place.lat}; }

Value geometry(std::string_view type, List coordinates) {
  return Fields{{"type", type}, {"coordinates", std::move(coordinates)}};
}

/// The short way. Across longitude 180 it is cut in two, as section 3.1.9 of RFC 7946 asks.
Value line_between(const Place& from, const Place& to) {
  double start = std::remainder(from.lon, 360);
  double end = std::remainder(to.lon, 360);
  if (std::abs(start) == 180) start = std::copysign(180, end);
  if (std::abs(end) == 180) end = std::copysign(180, start);
  const List first{start, from.lat};
  const List last{end, to.lat};
  if (std::abs(end - start) <= 180) return geometry("LineString", {first, last});
  const double edge = std::copysign(180, start);
  const double lat = std::lerp(from.lat, to.lat, (edge - start) / (end + 2 * edge - start));
  return geometry("MultiLineString", {List{first, List{edge, lat}}, List{List{-edge, lat}, last}});
}

Value feature(Value shape, Fields properties) {
  return Fields{
      {"type", "Feature"}, {"properties", std::move(properties)}, {"geometry", std::move(shape)}};
}

void add_figures(Fields& properties, const Table& table, std::size_t row) {
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    const Value& cell = table.rows[row][column];
    if (!properties.contains(table.header[column]) && cell != Value() && cell != unlimited)
      properties.set(table.header[column], cell);
  }
}

}  // namespace

void require_on_earth(const Instance& instance) {
  if (std::ranges::none_of(places_of(instance.nodes), &std::optional<Place>::has_value)) {
    refuse(R"(a GeoJSON map needs "lon" and "lat", which no node has; `nodes` can give them)");
  }
}

std::string plan_map(const SavedPlan& plan) {
  const Instance& instance = plan.instance.value();
  require_on_earth(instance);
  const PlanReader reader(plan);
  const Content content = content_of(plan);
  const Places places = places_of(instance.nodes);
  List features;
  for (std::size_t index = 0; index < instance.nodes.size(); ++index) {
    const Node& node = instance.nodes[index];
    Fields properties{
        {"id", node.id},
        {"name", node.fields.contains(key::name.name) ? key::name.text(node.fields) : node.id}};
    add_figures(properties, content.table("nodes"), index);
    features.push_back(
        feature(places[index] ? geometry("Point", coordinates(*places[index])) : Value(),
                std::move(properties)));
  }
  const Sheet& links = content.table("links");
  for (const auto& [row, load] : content.layers.front().frames.front().strokes) {
    // A wireless plan draws the pairs that send, and those need not be the listed links.
    const std::optional<int> listed = reader.link_of(links, row);
    const Link link =
        listed ? instance.links[*listed] : Link{"", links.ties[row].source, links.ties[row].target};
    const auto& [id, source, target, fields] = link;
    Fields properties{{"source", instance.nodes[source].id},
                      {"target", instance.nodes[target].id},
                      {"name", reader.pair(source, target, !listed || instance.directed)}};
    if (has_plan(plan)) properties.set("load", load);
    if (listed) properties.set("id", id);
    if (const Value* const length = fields.find(key::length_km.name))
      properties.set(key::length_km.name, *length);
    add_figures(properties, links, row);
    const bool is_placed = places[source] && places[target];
    features.push_back(feature(is_placed ? line_between(*places[source], *places[target]) : Value(),
                               std::move(properties)));
  }
  return io::format_json(Fields{
      {"type", "FeatureCollection"}, {"name", instance.name}, {"features", std::move(features)}});
}

}  // namespace report

std::string to_xlsx(const std::vector<Table>& tables) {
  const io::MemoryFile file;
  lxw_workbook_options options{.constant_memory = 1, .tmpdir = nullptr, .use_zip64 = 0};
  std::unique_ptr<lxw_workbook, lxw_error (*)(lxw_workbook*)> book(
      workbook_new_opt(file.path(), &options), workbook_close);
  if (!book) throw std::bad_alloc();
  lxw_format* const bold = workbook_add_format(book.get());
  format_set_bold(bold);
  for (const Table& table : tables) {
    std::span<const List> rest = table.rows;
    for (int part = 1; part == 1 || !rest.empty(); ++part) {
      const std::size_t rows = std::min(rest.size(), report::rows_in_a_sheet);
      report::add_sheet(book.get(), part == 1 ? table.name : fmt::format("{} {}", table.name, part),
                        table, rest.first(rows), bold);
      rest = rest.subspan(rows);
    }
  }
  report::require_written(workbook_close(book.release()));
  return io::read_bytes(file.path());
}

std::string to_geojson(const SavedPlan& plan) {
  report::require_verified(plan);
  return report::plan_map(plan);
}

}  // namespace lambdaplan
