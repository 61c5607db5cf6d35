// The least airtime over the paths and patterns that pricing has found so far.
#pragma once

#include <memory>
#include <vector>

#include "models/wireless/load_rows.hpp"
#include "models/wireless/routing.hpp"
#include "models/wireless/timetable.hpp"
#include "optim/first_order_lp.hpp"

namespace lambdaplan::wireless {

/// Some links, which must fit into a schedule of their own.
using Zone = std::vector<int>;

Zone all_links(const Data& data);

class Master {
 public:
  /// In each zone, `lanes` patterns run side by side. A real schedule is one zone of all links with
  /// one lane. With no zone there is only routing under `rows`. `start` prices the links, and an
  /// infinite price bars one.
  Master(const Data& data, const std::vector<Zone>& zones, int lanes, LoadRows rows,
         std::vector<double> start, optim::Monitor& monitor);

  /// Adds each demand's cheapest path, and returns what those cost.
  double add_paths();

  /// Adds the pattern if it is new and worth more than the time that it takes.
  void add_pattern(int zone, Pattern pattern, const std::vector<double>& weights);

  /// Some steps towards the optimum over the present columns.
  void improve();

  /// Keeps the old rows' prices.
  void extend_rows(LoadRows rows);

  [[nodiscard]] const LoadRows& rows() const { return rows_; }
  [[nodiscard]] double airtime() const { return airtime_; }
  [[nodiscard]] const std::vector<TimedPattern>& patterns(int zone) const {
    return zones_[zone].patterns;
  }
  [[nodiscard]] const std::vector<std::vector<PathFlow>>& paths() const { return paths_; }
  [[nodiscard]] std::vector<double> loads() const { return Timetable{{}, paths_}.loads(data_); }

  /// A valid timetable from the first zone: whatever a link lacks, it gets in a pattern of its own.
  [[nodiscard]] Timetable completed() const;

  /// By link, as of `add_paths`: what the zones charge in all, what the rows charge, and for each
  /// zone the least that it must charge to keep the paths as dear as they are.
  [[nodiscard]] const std::vector<double>& link_prices() const { return link_prices_; }
  [[nodiscard]] const std::vector<double>& row_charges() const { return row_charges_; }
  [[nodiscard]] std::vector<std::vector<double>> link_weights() const;
  /// The rows' worth for one unit of airtime.
  [[nodiscard]] double row_worth() const;

 private:
  /// Its vectors are by link.
  struct ZoneBlock {
    std::vector<int> row;
    std::vector<double> prices;
    /// The time for which a link is active alone.
    std::vector<double> solo_time;
    std::vector<int> links_in_use = {};
    std::vector<TimedPattern> patterns = {};
    int time_row = 0;
    double time_price = 0;
  };

  void add_rows(ZoneBlock& zone);
  void add_path_columns();
  void add_time_columns(const ZoneBlock& zone);
  void read_solution();

  const Data& data_;
  int lanes_;
  optim::Monitor& monitor_;
  Routing routing_;
  LoadRows rows_;
  LoadRows rows_by_link_;
  std::unique_ptr<kernels::SparseProduct> product_;
  std::vector<ZoneBlock> zones_;
  std::vector<std::vector<PathFlow>> paths_;
  double airtime_ = 1;
  std::vector<double> link_prices_;
  std::vector<double> row_prices_;
  std::vector<double> row_charges_;
  optim::FirstOrderLp lp_;
};

}  // namespace lambdaplan::wireless
