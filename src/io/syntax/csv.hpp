// Tables as people and spreadsheets save them.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "io/syntax/quantities.hpp"

namespace lambdaplan::io {

/// Lines that are not blank, and may stand above a table.
constexpr int most_title_lines = 30;

using Cells = std::vector<std::string>;

struct CsvRow {
  int line;
  Cells cells;
};

struct CsvTable {
  char separator;
  /// Each on one line.
  Cells header;
  /// None is blank, and each is as wide as the header.
  std::vector<CsvRow> rows = {};
  Decimals decimals = Decimals(separator == ';');
  /// The cells of the lines above it.
  Cells titles = {};
};

/// Where spaces separate, an empty cell would shift the rest of its row.
[[noreturn]] void refuse_short_row(const CsvRow& row);

/// Whether a line is the header looked for. The cells of the next line tell a header from a title.
using HeaderTest = std::function<bool(const CsvTable& table, const Cells& below)>;

/// Tries each separator on the first lines. Those above the header are titles. Empty if no line
/// passes the test.
std::optional<CsvTable> read_csv(std::string_view text, const HeaderTest& is_header,
                                 std::size_t most_rows);

/// The same without a header: the rows, from the first that passes the test on, are as wide as they
/// are filled. Empty columns on the left are dropped.
std::optional<CsvTable> read_grid(
    std::string_view text,
    const std::function<bool(const Cells& first, const Cells& below)>& is_first_row);

/// The cells of the line that is most like a header, for a message.
Cells likely_header(std::string_view text);

}  // namespace lambdaplan::io
