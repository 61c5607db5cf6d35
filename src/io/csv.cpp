#include "io/csv.hpp"

#include <algorithm>
#include <cctype>

#include "network/limits.hpp"
#include "network/text.hpp"

namespace lambdaplan::io {
namespace {

constexpr int most_title_lines = 10;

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
    for (char& letter : cell) {
      letter =
          letter == ' ' ? '_' : static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
    }
  }
  return cells;
}

void read_rows(RowReader& reader, CsvTable& table) {
  for (auto name = table.header.begin(); name != table.header.end(); ++name) {
    if (!name->empty() && std::find(table.header.begin(), name, *name) != name) {
      refuse("the header has two columns {}", quote(*name));
    }
  }
  while (!reader.at_end()) {
    CsvRow row = reader.next();
    if (reader.quote_left_open()) {
      refuse("line {}: a quote is never closed; is the file truncated?", row.line);
    }
    if (row.cells.empty() || as_header(row.cells) == table.header) continue;
    if (row.cells.size() > table.header.size()) {
      refuse("line {}: {} cells, but the header has {}", row.line, row.cells.size(),
             table.header.size());
    }
    limits::require_within(table.rows.size() + 1, limits::demands, "rows");
    row.cells.resize(table.header.size());
    table.rows.push_back(std::move(row));
  }
}

}  // namespace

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
  // With semicolons a comma is the decimal mark. Elsewhere "1,234" may as well be a thousand.
  if (comma != std::string::npos && separator != ';' && text.size() - comma == 4) {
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

std::optional<CsvTable> read_csv(std::string_view text, HeaderTest is_header) {
  for (const char separator : {',', ';', '\t', '|', ' '}) {
    RowReader reader(text, separator);
    for (int line = 0; line < most_title_lines && !reader.at_end(); ++line) {
      CsvTable table{separator, as_header(reader.next().cells), {}};
      if (!is_header(table)) continue;
      read_rows(reader, table);
      return table;
    }
  }
  return std::nullopt;
}

}  // namespace lambdaplan::io
