// Tables as people and spreadsheets save them.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace lambdaplan::io {

struct CsvRow {
  int line;
  std::vector<std::string> cells;
};

struct CsvTable {
  char separator;
  /// In lower case, with "_" for spaces and brackets.
  std::vector<std::string> header;
  /// None is blank, and each is as wide as the header.
  std::vector<CsvRow> rows;
  /// Some cell can only be read so. That decides, or casts doubt on, one like "1,234".
  bool has_decimal_comma = false;
  bool has_decimal_point = false;

  [[nodiscard]] std::optional<std::size_t> column(std::span<const std::string_view> names) const;

  /// Takes a decimal comma too. Throws InputError if the cell is no number, or could be two.
  [[nodiscard]] double number(const CsvRow& row, std::size_t column) const;
};

/// Where spaces separate, an empty cell would shift the rest of its row.
[[noreturn]] void refuse_short_row(const CsvRow& row);

/// Whether a header is the one looked for.
using HeaderTest = bool (*)(const CsvTable& table);

/// Tries each separator on the first lines. Those above the header are titles. Empty if no line
/// passes the test.
std::optional<CsvTable> read_csv(std::string_view text, HeaderTest is_header,
                                 std::size_t most_rows);

/// The same without a header: the rows, from the first that passes the test on, are as wide as they
/// are filled.
std::optional<CsvTable> read_grid(
    std::string_view text,
    const std::function<bool(const std::vector<std::string>&)>& is_first_row);

}  // namespace lambdaplan::io
