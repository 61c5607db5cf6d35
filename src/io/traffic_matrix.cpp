#include "io/traffic_matrix.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "base/text.hpp"
#include "io/csv.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

using Cells = std::vector<std::string>;

bool is_blank(const std::string& cell) { return cell.empty() || cell == "-"; }

bool is_figure(std::string cell) {
  std::ranges::replace(cell, ',', '.');
  return is_blank(cell) || parse_number(cell);
}

class MatrixReader {
 public:
  MatrixReader(NodeFinder& nodes, Notes& notes) : nodes_(nodes), notes_(notes) {}

  /// Labels may be numbers too. One that is unknown must not hide the row, so that it can be named.
  [[nodiscard]] bool can_start(const Cells& cells) const {
    const auto labels = std::ranges::count_if(
        cells, [&](const std::string& cell) { return nodes_.find(cell).has_value(); });
    return (labels >= 2 && 2 * labels > std::ssize(cells) - 1) ||
           (cells.size() >= 2 && cells.size() + 1 >= nodes_.size() &&
            std::ranges::all_of(cells, is_figure));
  }

  std::vector<Demand> read(CsvTable table) {
    table_ = std::move(table);
    const bool is_square = table_.rows.size() == nodes_.size() && width() <= nodes_.size();
    const Cells& top = table_.rows.front().cells;
    if (is_square && std::ranges::all_of(top, is_figure) && !has_both_labels()) {
      notes_.remarks.emplace_back(
          "the matrix has no labels, so its rows and columns are the nodes in the network's order");
      sources_.resize(nodes_.size());
      std::iota(sources_.begin(), sources_.end(), 0);
      targets_ = sources_;
      return demands(0, 0);
    }
    return demands(1, read_labels());
  }

 private:
  [[nodiscard]] std::size_t width() const {
    return std::ranges::max(table_.rows, {}, [](const CsvRow& row) { return row.cells.size(); })
        .cells.size();
  }

  /// Whether the first column repeats the first row, in different nodes.
  [[nodiscard]] bool has_both_labels() const {
    const Cells& top = table_.rows.front().cells;
    if (top.size() < 3 || top.size() != table_.rows.size() ||
        std::set(top.begin() + 1, top.end()).size() + 1 < top.size()) {
      return false;
    }
    for (std::size_t index = 1; index < top.size(); ++index) {
      if (top[index] != table_.rows[index].cells.front() || !nodes_.find(top[index])) return false;
    }
    if (top.front().empty()) return true;
    refuse(
        "line {}: these numbers could be labels or traffic; empty the first cell if they are "
        "labels, or else add labels",
        table_.rows.front().line);
  }

  void add_label(const CsvRow& row, const std::string& label, std::vector<int>& listed) const {
    const std::optional<int> node = nodes_.take(label);
    if (!node) {
      refuse("line {}: the network has no node {}{}", row.line, quote(label),
             is_figure(label)
                 ? fmt::format("; a matrix without labels needs {0} rows and {0} columns",
                               nodes_.size())
                 : "");
    }
    if (std::ranges::count(listed, *node) > 0) {
      refuse("line {}: node {} is listed twice", row.line, quote(label));
    }
    listed.push_back(*node);
  }

  /// Returns how many cells stand before a row's figures. The corner cell may be missing, as may
  /// the rows' labels.
  std::size_t read_labels() {
    const CsvRow& top = table_.rows.front();
    const bool has_corner =
        !nodes_.find(top.cells.front()) || std::ranges::count(top.cells, top.cells.front()) > 1;
    std::for_each(top.cells.begin() + (has_corner ? 1 : 0), top.cells.end(),
                  [&](const std::string& label) { add_label(top, label, targets_); });
    if (!has_corner && width() <= targets_.size() &&
        std::ranges::all_of(table_.rows.back().cells, is_figure)) {
      if (table_.rows.size() != targets_.size() + 1) {
        refuse("the rows have no labels, so there must be {} of them, not {}", targets_.size(),
               table_.rows.size() - 1);
      }
      notes_.remarks.emplace_back(
          "the rows have no labels, so they are in the order of the columns");
      sources_ = targets_;
      return 0;
    }
    std::for_each(table_.rows.begin() + 1, table_.rows.end(),
                  [&](const CsvRow& row) { add_label(row, row.cells.front(), sources_); });
    if (sources_.size() < targets_.size()) {
      notes_.warnings.push_back(fmt::format("the matrix has {} but only {}; is it truncated?",
                                            counted(targets_.size(), "column"),
                                            counted(sources_.size(), "row")));
    }
    return 1;
  }

  std::vector<Demand> demands(std::size_t first_row, std::size_t first_column) {
    for (std::size_t column = 0; column < width(); ++column) {
      table_.header.push_back(std::to_string(column + 1));
    }
    std::vector<Demand> found;
    std::array<bool, 2> has_triangle{};
    for (std::size_t index = 0; index < sources_.size(); ++index) {
      const CsvRow& row = table_.rows[first_row + index];
      if (row.cells.size() > first_column + targets_.size()) {
        refuse("line {}: {} figures for {}", row.line, row.cells.size() - first_column,
               counted(targets_.size(), "column"));
      }
      if (table_.separator == ' ' && row.cells.size() < first_column + targets_.size()) {
        refuse_short_row(row);
      }
      for (std::size_t column = first_column; column < row.cells.size(); ++column) {
        const double value = is_blank(row.cells[column]) ? 0 : table_.number(row, column);
        at_place(fmt::format("line {}, column {}", row.line, column + 1),
                 [&] { key::value.check(value); });
        if (value == 0) continue;
        limits::require_within(found.size() + 1, limits::demands, "demands");
        found.push_back({fmt::format("D{}", found.size()),
                         sources_[index],
                         targets_[column - first_column],
                         {{"value", value}}});
        has_triangle.at(column - first_column > index ? 1 : 0) = true;
      }
    }
    if (has_triangle[0] != has_triangle[1]) {
      notes_.remarks.emplace_back(
          "only one triangle of the matrix is filled; each demand is one-way, from its row to its "
          "column");
    }
    return found;
  }

  NodeFinder& nodes_;
  Notes& notes_;
  CsvTable table_{};
  std::vector<int> sources_;
  std::vector<int> targets_;
};

}  // namespace

std::optional<std::vector<Demand>> read_traffic_matrix(std::string_view text, NodeFinder& nodes,
                                                       Notes& notes) {
  MatrixReader reader(nodes, notes);
  std::optional<CsvTable> table =
      read_grid(text, [&](const Cells& cells) { return reader.can_start(cells); });
  return table ? std::optional(reader.read(std::move(*table))) : std::nullopt;
}

}  // namespace lambdaplan::io
