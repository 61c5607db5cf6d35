#include "io/csv.hpp"

#include <algorithm>
#include <boost/algorithm/string/replace.hpp>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "io/size_checks.hpp"
#include "io/tokens.hpp"

namespace lambdaplan::io {
namespace {

constexpr int most_title_lines = 10;
constexpr std::size_t most_headings = 1000;
/// So that a long line of something else takes little memory.
constexpr std::size_t most_cells = limits::nodes + 1;

std::string_view trimmed(std::string_view text) {
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    for (const std::string_view space : {" ", "\t", "\xC2\xA0"}) {
      if (text.starts_with(space)) text.remove_prefix(space.size());
      if (text.ends_with(space)) text.remove_suffix(space.size());
    }
  }
  return text;
}

class RowReader {
 public:
  RowReader(std::string_view text, char separator) : rest_(text), separator_(separator) {}

  [[nodiscard]] bool at_end() const { return rest_.empty(); }
  [[nodiscard]] std::string_view rest() const { return rest_; }
  [[nodiscard]] bool quote_left_open() const { return quoted_; }

  /// Without its trailing empty cells.
  CsvRow next() {
    CsvRow row{line_, {""}};
    while (!at_end()) {
      const char letter = take();
      if (letter == '"' && quoted_ && rest_.starts_with('"')) {
        row.cells.back() += take();
      } else if (letter == '"' && (quoted_ || trimmed(row.cells.back()).empty())) {
        quoted_ = !quoted_;
      } else if (letter == '\n' && !quoted_) {
        break;
      } else if (letter != separator_ || quoted_) {
        row.cells.back() += letter;
      } else if (separator_ != ' ' || !row.cells.back().empty()) {
        limits::require_within(row.cells.size(), most_cells, "cells in a row");
        row.cells.emplace_back();
      }
    }
    for (std::string& cell : row.cells) cell = std::string(trimmed(cell));
    while (!row.cells.empty() && row.cells.back().empty()) row.cells.pop_back();
    return row;
  }

 private:
  char take() {
    const char letter = rest_.front();
    rest_.remove_prefix(1);
    if (letter == '\n') ++line_;
    return letter;
  }

  std::string_view rest_;
  char separator_;
  int line_ = 1;
  bool quoted_ = false;
};

std::vector<std::string> as_header(std::vector<std::string> cells) {
  for (std::string& cell : cells) {
    for (const char* const wide_bracket : {"（", "）"}) boost::replace_all(cell, wide_bracket, " ");
    std::string heading;
    for (const char letter : lower_case(cell)) {
      const bool parts = std::string_view(" _-()[]#").find(letter) != std::string_view::npos;
      if (!parts || !(heading.empty() || heading.ends_with('_'))) heading += parts ? '_' : letter;
    }
    cell = heading.substr(0, heading.find_last_not_of('_') + 1);
  }
  return cells;
}

/// As "1,234" or "12.500", where the mark could also group thousands.
bool may_be_grouped(std::string_view text, char mark) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text.size() == at + 4 && !text.starts_with('0') &&
         text.find_first_of("eE") == std::string_view::npos;
}

bool is_decimal(std::string text, char mark) {
  const std::size_t at = text.find(mark);
  if (at == std::string::npos || may_be_grouped(text, mark)) return false;
  text[at] = '.';
  return parse_number(text).has_value();
}

void add_row(CsvTable& table, CsvRow row) {
  limits::require_within(table.rows.size() + 1, limits::demands, "rows");
  for (const std::string& cell : row.cells) {
    table.has_decimal_comma = table.has_decimal_comma || is_decimal(cell, ',');
    table.has_decimal_point = table.has_decimal_point || is_decimal(cell, '.');
  }
  table.rows.push_back(std::move(row));
}

CsvRow next_closed(RowReader& reader) {
  CsvRow row = reader.next();
  if (reader.quote_left_open()) {
    refuse("line {}: a quote is never closed; is the file truncated?", row.line);
  }
  return row;
}

void read_rows(RowReader& reader, CsvTable& table) {
  limits::require_within(table.header.size(), most_headings, "columns");
  for (auto name = table.header.begin(); name != table.header.end(); ++name) {
    if (!name->empty() && std::find(table.header.begin(), name, *name) != name) {
      refuse("the header has two columns {}", quote(*name));
    }
  }
  while (!reader.at_end()) {
    CsvRow row = next_closed(reader);
    if (row.cells.empty() || as_header(row.cells) == table.header) continue;
    if (row.cells.size() > table.header.size()) {
      refuse("line {}: {} cells, but the header has {}", row.line, row.cells.size(),
             table.header.size());
    }
    if (table.separator == ' ' && row.cells.size() < table.header.size()) refuse_short_row(row);
    row.cells.resize(table.header.size());
    add_row(table, std::move(row));
  }
}

}  // namespace

void refuse_short_row(const CsvRow& row) {
  refuse("line {}: a cell is missing, and spaces do not show which; fill it, or separate by commas",
         row.line);
}

std::optional<std::size_t> CsvTable::column(std::span<const std::string_view> names) const {
  for (const std::string_view name : names) {
    if (const auto found = std::ranges::find(header, name); found != header.end()) {
      return found - header.begin();
    }
  }
  return std::nullopt;
}

double CsvTable::number(const CsvRow& row, std::size_t column) const {
  std::string text = row.cells[column];
  if (text.starts_with("\xE2\x88\x92")) text.replace(0, 3, "-");
  const std::size_t comma = text.find(',');
  // With semicolons a comma is the decimal mark, unless other cells say otherwise.
  const bool comma_is_clear = !has_decimal_point && (has_decimal_comma || separator == ';');
  if ((may_be_grouped(text, ',') && !comma_is_clear) ||
      (may_be_grouped(text, '.') && (has_decimal_comma || comma_is_clear))) {
    refuse("line {}: {} in column {} is ambiguous; write it with a decimal point and no grouping",
           row.line, quote(text), quote(header[column]));
  }
  if (comma != std::string::npos) text[comma] = '.';
  const std::optional<double> parsed = parse_number(text);
  if (!parsed) {
    refuse("line {}: column {} must hold a number, not {}", row.line, quote(header[column]),
           quote(row.cells[column]));
  }
  return *parsed;
}

std::optional<CsvTable> read_csv(std::string_view text, HeaderTest is_header,
                                 std::size_t most_rows) {
  for (const char separator : {',', ';', '\t', '|', ' '}) {
    RowReader reader(text, separator);
    for (int line = 0; line < most_title_lines && !reader.at_end(); ++line) {
      CsvTable table{separator, as_header(reader.next().cells), {}};
      if (!is_header(table)) continue;
      require_few_lines(reader.rest(), most_rows, "rows");
      read_rows(reader, table);
      return table;
    }
  }
  return std::nullopt;
}

std::optional<CsvTable> read_grid(
    std::string_view text,
    const std::function<bool(const std::vector<std::string>&)>& is_first_row) {
  // Commas come late, since they may be decimal marks.
  for (const char separator : {';', '\t', '|', ',', ' '}) {
    RowReader reader(text, separator);
    for (int line = 0; line < most_title_lines && !reader.at_end(); ++line) {
      CsvRow row = reader.next();
      if (!is_first_row(row.cells)) continue;
      CsvTable table{separator, {}, {}};
      add_row(table, std::move(row));
      while (!reader.at_end()) {
        row = next_closed(reader);
        if (!row.cells.empty()) add_row(table, std::move(row));
      }
      return table;
    }
  }
  return std::nullopt;
}

}  // namespace lambdaplan::io
