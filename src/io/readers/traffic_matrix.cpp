// A table with a row for each source and a column for each target.
#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "io/readers/tables.hpp"
#include "io/rules/cells.hpp"
#include "io/rules/headings.hpp"
#include "io/rules/traffic_unit.hpp"
#include "io/syntax/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

/// Totals may be rounded.
constexpr double total_tolerance = 0.03;

bool is_blank(const std::string& cell) {
  return cell.empty() || cell == "-" || cell == "–" || cell == "x" || cell == "X";
}

bool is_entry(const std::string& cell) { return is_blank(cell) || is_figure(cell); }

/// A corner such as "To \ From" names the rows, and then the columns.
bool names_targets_first(const std::string& corner) {
  const std::vector<std::string_view> sides = split_at(corner, "\\");
  const auto is = [&](std::size_t side, std::initializer_list<std::string_view> words) {
    return sides.size() == 2 && std::ranges::count(words, squashed(sides[side])) > 0;
  };
  return is(0, {"to", "target", "destination", "dest", "dst"}) &&
         is(1, {"from", "source", "origin", "src"});
}

class MatrixReader {
 public:
  MatrixReader(Draft& network, Reading& reading)
      : network_(network),
        nodes_(network.instance),
        size_(network.instance.nodes.size()),
        reading_(reading) {}

  /// Labels may be numbers too. One that is unknown must not hide the row, so that it can be named.
  [[nodiscard]] bool can_start(const Cells& cells, Labels labels) const {
    const auto known =
        std::ranges::count_if(cells, [&](const std::string& cell) { return is_node(cell); });
    const auto filled = std::ssize(cells) - std::ranges::count(cells, "");
    return (known >= 2 && 2 * known > filled - 1 &&
            (labels == Labels::optional || !std::ranges::all_of(cells, is_entry) ||
             cells.front().empty())) ||
           (labels == Labels::optional && cells.size() + 1 >= size_ &&
            std::ranges::all_of(cells, is_entry));
  }

  std::vector<Demand> read(CsvTable table) {
    table_ = std::move(table);
    drop_side_heading();
    const std::string corner = table_.rows.front().cells.front();
    if (!is_node(corner)) table_.titles.push_back(corner);
    unit_ = unit_in_titles(table_.titles, Dimension::bit_rate);
    const bool is_square = table_.rows.size() == size_ && width() <= size_;
    if (is_square && std::ranges::all_of(table_.rows.front().cells, is_entry) &&
        !has_both_labels()) {
      sources_ = targets_ = counting_order(network_, reading_);
      return demands(0, 0);
    }
    std::vector<Demand> found = demands(1, read_labels());
    if (names_targets_first(corner)) {
      reading_.note("its corner says {}, so the rows are the targets", quote(corner));
      for (Demand& demand : found) std::swap(demand.source, demand.target);
    }
    return found;
  }

 private:
  [[nodiscard]] bool is_node(const std::string& cell) const {
    return nodes_.find(cell).has_value();
  }

  /// A column on the left of the labels that only says "From".
  void drop_side_heading() {
    const auto is_beside = [&](const CsvRow& row) {
      return row.cells.size() > 1 && !is_node(row.cells[0]) && !is_figure(row.cells[0]);
    };
    const std::vector<CsvRow>& rows = table_.rows;
    if (rows.size() < 3 || !std::ranges::all_of(rows, is_beside) || is_node(rows[0].cells[1]) ||
        !is_node(rows[1].cells[1]))
      return;
    for (CsvRow& row : table_.rows) row.cells.erase(row.cells.begin());
  }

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
      if (top[index] != table_.rows[index].cells.front() || !is_node(top[index])) return false;
    }
    if (top.front().empty()) return true;
    refuse(
        "line {}: these numbers could be labels or traffic; empty the first cell if they are "
        "labels, or else add labels",
        table_.rows.front().line);
  }

  double entry(const CsvRow& row, std::size_t column) {
    if (column >= row.cells.size() || is_blank(row.cells[column])) return 0;
    try {
      const auto measure =
          measure_in(row.cells[column], Dimension::bit_rate, unit_, table_.decimals);
      key::value.check(measure ? Value(measure->number) : Value(row.cells[column]));
      has_units_ = has_units_ || measure->has_unit;
      return measure->number;
    } catch (const InputError& error) {
      refuse("line {}, column {}: {}", row.line, column + 1, error.what());
    }
  }

  /// Whether a last row or column, whose label is no node, holds only text, or else the sums of the
  /// `others`. `cell(across, along)` says where its entries are.
  bool is_margin(std::size_t others, std::size_t length, const auto& cell) {
    bool is_text = true;
    bool is_total = others > 0;
    for (std::size_t along = 1; along < length; ++along) {
      const auto [row, column] = cell(others + 1, along);
      if (column >= row->cells.size() || !is_figure(row->cells[column])) continue;
      is_text = false;
      double sum = 0;
      for (std::size_t across = 1; across <= others; ++across)
        sum += entry(*cell(across, along).first, cell(across, along).second);
      is_total = is_total && std::abs(entry(*row, column) - sum) <= total_tolerance * sum;
    }
    return is_text || is_total;
  }

  /// Columns go first, since a row of totals may end in a remark.
  void drop_margins() {
    std::vector<CsvRow>& rows = table_.rows;
    std::vector<std::string> dropped;
    const auto in_columns = [&](std::size_t across, std::size_t along) {
      return std::pair(&rows[along], across);
    };
    const auto in_rows = [&](std::size_t across, std::size_t along) {
      return std::pair(&rows[across], along);
    };
    const auto labelled_rows = static_cast<std::size_t>(
        std::find_if(rows.begin() + 1, rows.end(),
                     [&](const CsvRow& row) { return !is_node(row.cells.front()); }) -
        rows.begin());
    constexpr std::size_t widest_margin = 20;
    for (Cells& top = rows.front().cells;
         dropped.size() < widest_margin && top.size() > 2 && !is_node(top.back());) {
      if (!is_margin(top.size() - 2, labelled_rows, in_columns)) break;
      dropped.push_back(top.back());
      const std::size_t kept = top.size() - 1;
      for (CsvRow& row : rows) {
        if (row.cells.size() > kept) row.cells.erase(row.cells.begin() + static_cast<int>(kept));
      }
    }
    while (dropped.size() < widest_margin &&
           rows.size() > std::max<std::size_t>(labelled_rows, 2) &&
           !is_node(rows.back().cells.front()) &&
           is_margin(rows.size() - 2, rows.front().cells.size(), in_rows)) {
      dropped.push_back(rows.back().cells.front());
      rows.pop_back();
    }
    if (!dropped.empty())
      reading_.note("left out, as totals that equal the sums or as text: {}", quoted_few(dropped));
  }

  /// The labels of the columns, and then those of the rows.
  void take_labels(const Cells& labels, const std::vector<int>& lines, std::size_t columns) {
    const std::vector<std::optional<int>> found = nodes_.find_all(labels, reading_);
    for (std::size_t index = 0; index < labels.size(); ++index) {
      if (!found[index]) {
        refuse("line {}: {}{}", lines[index], nodes_.lack_of(labels[index]),
               is_figure(labels[index])
                   ? fmt::format("; a matrix without labels needs {0} rows and {0} columns", size_)
               : squashed(labels[index]).find("total") != std::string::npos
                   ? "; as totals, its figures do not equal the sums"
                   : "");
      }
      std::vector<int>& listed = index < columns ? targets_ : sources_;
      if (std::ranges::count(listed, *found[index]) > 0) {
        refuse("line {}: node {} is listed twice", lines[index], quote(labels[index]));
      }
      listed.push_back(*found[index]);
    }
  }

  /// Returns how many cells stand before a row's figures. The corner cell may be missing, as may
  /// the rows' labels.
  std::size_t read_labels() {
    Cells& top = table_.rows.front().cells;
    const bool has_corner = !is_node(top.front()) || std::ranges::count(top, top.front()) > 1;
    const bool has_row_labels = has_corner || width() > top.size() ||
                                !std::ranges::all_of(table_.rows.back().cells, is_entry);
    if (!has_corner) top.insert(top.begin(), "");
    if (has_row_labels) drop_margins();
    Cells labels(top.begin() + 1, top.end());
    const std::size_t columns = labels.size();
    std::vector<int> lines(columns, table_.rows.front().line);
    for (std::size_t row = 1; has_row_labels && row < table_.rows.size(); ++row) {
      labels.push_back(table_.rows[row].cells.front());
      lines.push_back(table_.rows[row].line);
    }
    take_labels(labels, lines, columns);
    if (!has_row_labels) {
      if (table_.rows.size() != columns + 1) {
        refuse("the rows have no labels, so there must be {} of them, not {}", columns,
               table_.rows.size() - 1);
      }
      reading_.note("the rows have no labels, so they are in the order of the columns");
      sources_ = targets_;
      return 0;
    }
    if (sources_.size() < columns) {
      reading_.warn("the matrix has {} but only {}; is it truncated?", counted(columns, "column"),
                    counted(sources_.size(), "row"));
    }
    return 1;
  }

  std::vector<Demand> demands(std::size_t first_row, std::size_t first_column) {
    std::vector<Demand> found;
    for (std::size_t index = 0; index < sources_.size(); ++index) {
      const CsvRow& row = table_.rows[first_row + index];
      const std::size_t end = first_column + targets_.size();
      if (row.cells.size() > end) {
        if (std::any_of(row.cells.begin() + static_cast<int>(end), row.cells.end(), is_figure)) {
          refuse("line {}: {} figures for {}", row.line, row.cells.size() - first_column,
                 counted(targets_.size(), "column"));
        }
        reading_.leave_out("the text beside the matrix");
      }
      if (table_.separator == ' ' && row.cells.size() < end) refuse_short_row(row);
      for (std::size_t column = first_column; column < std::min(end, row.cells.size()); ++column) {
        const double value = entry(row, column);
        if (value == 0) continue;
        limits::require_within(found.size() + 1, limits::demands, "demands");
        found.push_back({fmt::format("D{}", found.size()),
                         sources_[index],
                         targets_[column - first_column],
                         {{"value", value}}});
      }
    }
    if (has_units_ || unit_) set_traffic_unit(unit_.value_or(1), network_.instance, reading_);
    return found;
  }

  Draft& network_;
  NodeFinder nodes_;
  std::size_t size_;
  Reading& reading_;
  CsvTable table_{};
  std::vector<int> sources_;
  std::vector<int> targets_;
  std::optional<double> unit_;
  bool has_units_ = false;
};

}  // namespace

bool take_traffic_matrix(std::string_view text, Labels labels, Draft& network, Reading& reading) {
  MatrixReader reader(network, reading);
  std::optional<CsvTable> table = read_grid(text, [&](const Cells& cells, const Cells& /*below*/) {
    return reader.can_start(cells, labels);
  });
  if (table) network.instance.demands = reader.read(std::move(*table));
  return table.has_value();
}

std::vector<int> counting_order(const Draft& network, Reading& reading) {
  const Instance& instance = network.instance;
  const IdIndex ids(instance.nodes);
  std::vector<int> order;
  for (const std::string& id : network.order) {
    if (const std::optional<int> node = ids.find(id)) order.push_back(*node);
  }
  bool is_guess = false;
  if (order.size() != instance.nodes.size()) {
    order.resize(instance.nodes.size());
    std::iota(order.begin(), order.end(), 0);
    const bool only_links_name_them =
        !instance.links.empty() && (instance.origin == "csv" || instance.origin == "workbook" ||
                                    instance.origin == "edge-list");
    is_guess = only_links_name_them && !sort_by_number(order, instance.nodes);
  }
  std::vector<std::string> names(order.size());
  std::ranges::transform(order, names.begin(),
                         [&](int node) { return label(instance.nodes[node]); });
  if (is_guess) {
    reading.warn(
        "it does not name the nodes, so their order is a guess from the links: {}; add labels, or "
        "list them with `nodes`",
        first_few(names, 20));
  } else if (instance.origin != "net") {
    reading.note("it does not name the nodes, so they are in the order {}", first_few(names));
  }
  return order;
}

}  // namespace lambdaplan::io
