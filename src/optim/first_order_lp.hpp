// A rough, warm-started solver for the large linear programs inside column generation.
#pragma once

#include <vector>

#include "optim/monitor.hpp"

namespace lambdaplan::optim {

/// Maximises gain . x subject to A x <= limit and x >= 0, where the columns come in groups whose
/// sum lies between two bounds.
///
/// The method is primal-dual hybrid gradient with reflection and Halpern averaging, restarted at
/// each call, with a step of its own for each row and column. It runs in single precision and
/// proves nothing: callers turn its prices into a bound by exact pricing.
class FirstOrderLp {
 public:
  void clear();

  /// `scale` is the size of the changes expected of the row's price, or of the column's value.
  int add_row(double limit, double price, double scale);
  void add_group(double least, double most);
  /// Joins the last group.
  int add_column(double gain, double value, double scale);
  /// Joins the last column.
  void add_entry(int row, double coefficient) {
    by_column_.push_back({row, static_cast<float>(coefficient)});
    ++column_start_.back();
  }

  /// Ends early if the monitor expires. The result does not depend on the number of threads.
  void iterate(int iterations, const Monitor& monitor);

  [[nodiscard]] double value(int column) const { return columns_[column].value; }
  [[nodiscard]] double price(int row) const { return rows_[row].value; }

 private:
  struct Entry {
    int index;
    float coefficient;
  };

  /// A column or a row: its gain or limit, and its value or price.
  struct Variable {
    float constant;
    float value;
    float anchor;
    /// The scale, until `prepare` makes a step of it.
    float step;
  };

  struct Group {
    float least;
    float most;
    int first_column;
  };

  void prepare();
  void step_columns(int first_group, int end_group, float weight, bool last);
  void step_rows(int first, int end, float weight, bool last);

  std::vector<Variable> rows_;
  std::vector<Variable> columns_;
  std::vector<Group> groups_;
  std::vector<int> column_start_{0};
  std::vector<Entry> by_column_;
  std::vector<int> row_start_;
  std::vector<Entry> by_row_;
  /// What each half step hands to the other, packed for the gathers.
  std::vector<float> prices_;
  std::vector<float> reflected_;
};

}  // namespace lambdaplan::optim
