#include "models/wireless/master.hpp"

#include <algorithm>
#include <numeric>

#include "kernels/backend.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::wireless {
namespace {

constexpr int no_row = -1;
constexpr int outside = -2;
constexpr int steps_per_pricing = 100;

/// A variable is expected to change by a share of its value, and by `floor` even from 0.
double scale_of(double value, double floor) { return floor + 0.3 * value; }

}  // namespace

Zone all_links(const Data& data) {
  Zone links(data.links());
  std::iota(links.begin(), links.end(), 0);
  return links;
}

Master::Master(const Data& data, const std::vector<Zone>& zones, int lanes, LoadRows rows,
               std::vector<double> start, optim::Monitor& monitor)
    : data_(data),
      lanes_(lanes),
      monitor_(monitor),
      routing_(data, monitor),
      paths_(data.traffic.size()),
      link_prices_(std::move(start)) {
  extend_rows(std::move(rows));
  std::vector<int> zones_of_link(data.links());
  for (const Zone& zone : zones) {
    for (const int link : zone) ++zones_of_link[link];
  }
  for (const Zone& zone : zones) {
    zones_.push_back({std::vector<int>(data.links(), outside), std::vector<double>(data.links()),
                      std::vector<double>(data.links())});
    for (const int link : zone) {
      zones_.back().row[link] = no_row;
      zones_.back().prices[link] = link_prices_[link] / zones_of_link[link];
    }
  }
}

void Master::extend_rows(LoadRows rows) {
  rows_ = std::move(rows);
  rows_by_link_ = rows_.transposed();
  product_ = monitor_.backend().sparse_product(rows_, {monitor_.threads()});
  row_prices_.resize(rows_.rows());
}

double Master::add_paths() {
  monitor_.in_kernel([&] { product_->multiply_transposed(row_prices_, row_charges_); });
  if (!zones_.empty()) std::ranges::fill(link_prices_, 0);
  for (const ZoneBlock& zone : zones_) {
    std::ranges::transform(link_prices_, zone.prices, link_prices_.begin(), std::plus());
  }
  std::vector<double> lengths(data_.links());
  std::ranges::transform(link_prices_, row_charges_, lengths.begin(), std::plus());
  const double cost = routing_.search(lengths);
  if (cost == unlimited) return cost;
  std::vector<std::vector<int>> cheapest = routing_.paths();
  const auto length_of = [&](const std::vector<int>& links) {
    return std::accumulate(links.begin(), links.end(), 0.0,
                           [&](double sum, int link) { return sum + lengths[link]; });
  };
  for (std::size_t index = 0; index < cheapest.size(); ++index) {
    std::vector<PathFlow>& paths = paths_[index];
    const double least = length_of(cheapest[index]);
    std::erase_if(paths, [&](const PathFlow& path) {
      return path.flow == 0 && length_of(path.links) > 1.05 * least;
    });
    if (std::ranges::all_of(paths, [&](const PathFlow& path) {
          return length_of(path.links) > least * (1 + 1e-6);
        })) {
      paths.push_back(
          {std::move(cheapest[index]), paths.empty() ? data_.traffic[index].volume : 0});
    }
  }
  return cost;
}

std::vector<std::vector<double>> Master::link_weights() const {
  const std::vector<double> least = routing_.least_lengths();
  std::vector<std::vector<double>> weights;
  for (const ZoneBlock& zone : zones_) {
    weights.push_back(zone.prices);
    for (int link = 0; link < data_.links(); ++link) {
      if (zone.prices[link] > 0) {
        weights.back()[link] *=
            std::max(0.0, least[link] - row_charges_[link]) / link_prices_[link];
      }
    }
  }
  return weights;
}

double Master::row_worth() const {
  return std::accumulate(row_prices_.begin(), row_prices_.end(), 0.0);
}

void Master::add_pattern(int zone, Pattern pattern, const std::vector<double>& weights) {
  std::vector<TimedPattern>& known = zones_[zone].patterns;
  if (weight_of(pattern, weights) <= zones_[zone].time_price) return;
  for (std::vector<int>& channel : pattern) std::ranges::sort(channel);
  std::ranges::sort(pattern);
  if (std::ranges::find(known, pattern, &TimedPattern::pattern) == known.end()) {
    known.push_back({std::move(pattern)});
  }
}

void Master::improve() {
  lp_.clear();
  for (const double price : row_prices_) lp_.add_row(0, price, scale_of(price, 0.01));
  for (ZoneBlock& zone : zones_) add_rows(zone);
  lp_.add_group(0, unlimited);
  lp_.add_column(-1, airtime_, 0.1 * airtime_);
  for (int row = 0; row < rows_.rows(); ++row) lp_.add_entry(row, -1);
  for (const ZoneBlock& zone : zones_) lp_.add_entry(zone.time_row, -lanes_);
  add_path_columns();
  for (const ZoneBlock& zone : zones_) add_time_columns(zone);
  lp_.iterate(steps_per_pricing, monitor_);
  read_solution();
}

/// The time row, and then a row for each link in some column. Other links keep their price.
void Master::add_rows(ZoneBlock& zone) {
  std::erase_if(zone.patterns, [&](const TimedPattern& timed) {
    return timed.time == 0 && weight_of(timed.pattern, zone.prices) < 0.97 * zone.time_price;
  });
  const double share = 1 / static_cast<double>(lanes_ * zones_.size());
  zone.time_row = lp_.add_row(0, zone.time_price, 0.1 * share);
  for (const int link : zone.links_in_use) zone.row[link] = no_row;
  zone.links_in_use.clear();
  const auto use = [&](const std::vector<int>& links) {
    for (const int link : links) {
      if (zone.row[link] != no_row) continue;
      zone.row[link] = lp_.add_row(0, zone.prices[link], scale_of(zone.prices[link], 0.01 * share));
      zone.links_in_use.push_back(link);
    }
  };
  for (const std::vector<PathFlow>& paths : paths_) {
    for (const PathFlow& path : paths) use(path.links);
  }
  for (const TimedPattern& timed : zone.patterns) std::ranges::for_each(timed.pattern, use);
}

void Master::add_path_columns() {
  const auto add_entries = [&](int link) {
    for (const ZoneBlock& zone : zones_) {
      if (zone.row[link] != outside) lp_.add_entry(zone.row[link], 1);
    }
    for (int entry = rows_by_link_.first[link]; entry < rows_by_link_.first[link + 1]; ++entry) {
      lp_.add_entry(rows_by_link_.column[entry], rows_by_link_.value[entry]);
    }
  };
  for (std::size_t index = 0; index < paths_.size(); ++index) {
    const double volume = data_.traffic[index].volume;
    lp_.add_group(volume, volume);
    for (const PathFlow& path : paths_[index]) {
      lp_.add_column(0, path.flow, 0.2 * volume);
      std::ranges::for_each(path.links, add_entries);
    }
  }
}

/// The patterns, and then each link alone.
void Master::add_time_columns(const ZoneBlock& zone) {
  const double typical_time = lanes_ * airtime_ / static_cast<double>(zone.links_in_use.size() + 1);
  const auto add_timed = [&](double time) {
    lp_.add_group(0, unlimited);
    lp_.add_column(0, time, scale_of(time, typical_time));
    lp_.add_entry(zone.time_row, 1);
  };
  for (const TimedPattern& timed : zone.patterns) {
    add_timed(timed.time);
    for (const std::vector<int>& channel : timed.pattern) {
      for (const int link : channel) lp_.add_entry(zone.row[link], -1);
    }
  }
  for (const int link : zone.links_in_use) {
    add_timed(zone.solo_time[link]);
    lp_.add_entry(zone.row[link], -1);
  }
}

void Master::read_solution() {
  for (int row = 0; row < rows_.rows(); ++row) row_prices_[row] = lp_.price(row);
  int column = 0;
  airtime_ = std::max(lp_.value(column++), 0.1 * airtime_);
  for (std::vector<PathFlow>& paths : paths_) {
    for (PathFlow& path : paths) path.flow = lp_.value(column++);
  }
  for (ZoneBlock& zone : zones_) {
    zone.time_price = lp_.price(zone.time_row);
    for (TimedPattern& timed : zone.patterns) timed.time = lp_.value(column++);
    for (const int link : zone.links_in_use) {
      zone.prices[link] = lp_.price(zone.row[link]);
      zone.solo_time[link] = lp_.value(column++);
    }
  }
}

Timetable Master::completed() const {
  Timetable complete{{}, paths_};
  std::ranges::copy_if(patterns(0), std::back_inserter(complete.patterns),
                       [](const TimedPattern& timed) { return timed.time > 0; });
  const std::vector<double> loads = complete.loads(data_);
  const std::vector<double> airtimes = complete.airtimes(data_);
  for (int link = 0; link < data_.links(); ++link) {
    if (loads[link] > airtimes[link]) {
      complete.patterns.push_back({{{link}}, loads[link] - airtimes[link]});
    }
  }
  return complete;
}

}  // namespace lambdaplan::wireless
