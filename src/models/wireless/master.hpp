// The least airtime over the paths and patterns that pricing has found so far, by the first-order
// kernel.
#pragma once

#include <vector>

#include "models/wireless/load_rows.hpp"
#include "models/wireless/pattern_search.hpp"
#include "models/wireless/routing.hpp"
#include "models/wireless/timetable.hpp"
#include "optim/first_order_lp.hpp"

namespace lambdaplan::wireless {

/// The loads keep the rows, and if there are patterns, a schedule of those carries them.
class Master {
 public:
  /// `lengths` price the arcs until the schedule does, and an infinite one bars an arc. The rows
  /// must limit the wires. `start` may be empty. So many `lanes` of its patterns run side by side.
  Master(const Data& data, LoadRows rows, std::vector<double> lengths, Timetable start, int lanes,
         optim::Monitor& monitor);

  /// Adds each demand's cheapest path, and returns what those cost.
  double add_paths();
  /// Walks from some of the patterns, and adds those that come out worth more than their time.
  /// Returns the weights that it used: the least that keep the last paths as dear as they are.
  std::vector<double> add_patterns(PatternSearch& search);

  /// Some steps towards the optimum over the present columns.
  void improve();

  /// Keeps the old rows' prices.
  void extend_rows(LoadRows rows);

  [[nodiscard]] const LoadRows& rows() const { return rows_; }
  [[nodiscard]] const std::vector<double>& row_prices() const { return row_prices_; }
  [[nodiscard]] double airtime() const { return airtime_; }
  /// By arc: its load in a unit of airtime.
  [[nodiscard]] std::vector<double> activity() const;
  /// Some links may still have a little less airtime than load.
  [[nodiscard]] const Timetable& timetable() const { return timetable_; }

 private:
  void add_link_rows();
  void add_path_columns();
  void add_time_columns();
  void read_solution();

  const Data& data_;
  int lanes_;
  optim::Monitor& monitor_;
  Random random_;
  Routing<double> routing_;
  LoadRows rows_;
  LoadRows rows_by_link_;
  std::vector<double> row_prices_;
  Timetable timetable_;
  double airtime_ = 1;

  /// The links of some column have a row each. Others keep their price.
  std::vector<int> links_in_use_;
  std::vector<int> link_row_;
  std::vector<double> link_prices_;
  /// The time for which a link is active alone.
  std::vector<double> solo_time_;
  int time_row_ = 0;
  double time_price_;
  optim::FirstOrderLp lp_;
};

}  // namespace lambdaplan::wireless
