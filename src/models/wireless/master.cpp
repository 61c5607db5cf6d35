#include "models/wireless/master.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

#include "schema/setting.hpp"

namespace lambdaplan::wireless {
namespace {

constexpr int no_row = -1;
constexpr int steps_per_pricing = 100;
constexpr int least_moves_in_a_walk = 24;

/// A variable is expected to change by a share of its value, and by `floor` even from 0.
double scale_of(double value, double floor) { return floor + 0.3 * value; }

}  // namespace

Master::Master(const Data& data, LoadRows rows, std::vector<double> lengths, Timetable start,
               int lanes, optim::Monitor& monitor)
    : data_(data),
      lanes_(lanes),
      monitor_(monitor),
      random_(monitor.seed(), monitor.iterations()),
      routing_(data, monitor),
      timetable_(std::move(start)),
      link_row_(data.arcs(), no_row),
      link_prices_(std::move(lengths)),
      solo_time_(data.links()),
      time_price_(1.0 / lanes) {
  extend_rows(std::move(rows));
  timetable_.paths.resize(data.traffic.size());
  if (timetable_.patterns.empty()) return;
  airtime_ = timetable_.period() / lanes;
  for (int wire = data.links(); wire < data.arcs(); ++wire)
    row_prices_[rows_by_link_.column[rows_by_link_.first[wire]]] =
        std::exchange(link_prices_[wire], 0);
}

void Master::extend_rows(LoadRows rows) {
  rows_ = std::move(rows);
  rows_by_link_ = rows_.transposed();
  row_prices_.resize(rows_.rows());
}

std::vector<double> Master::activity() const {
  std::vector<double> loads = timetable_.loads(data_);
  for (double& load : loads) load /= airtime_;
  return loads;
}

double Master::add_paths() {
  std::vector<double> lengths = link_prices_;
  add_charges(rows_, row_prices_, lengths);
  const double cost = routing_.search(lengths);
  if (cost == unlimited) return cost;
  std::vector<std::vector<int>> cheapest = routing_.paths();
  const auto length_of = [&](const std::vector<int>& links) {
    return std::accumulate(links.begin(), links.end(), 0.0, [&](double sum, int link) {
      return sum + lengths[link] * data_.unit_airtime[link];
    });
  };
  for (std::size_t index = 0; index < cheapest.size(); ++index) {
    std::vector<PathFlow>& paths = timetable_.paths[index];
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

std::vector<double> Master::add_patterns(PatternSearch& search) {
  std::vector<double> weights = routing_.least_lengths();
  std::vector<double> charges(data_.arcs());
  add_charges(rows_, row_prices_, charges);
  for (int link = 0; link < data_.links(); ++link)
    weights[link] = std::max(0.0, weights[link] - charges[link]);
  std::vector<TimedPattern>& known = timetable_.patterns;
  std::vector<Pattern> found(search.walkers());
  for (Pattern& pattern : found) pattern = known[random_.below(known.size())].pattern;
  search.improve(found, weights, timetable_.loads(data_),
                 least_moves_in_a_walk + data_.nodes() / 4);
  for (Pattern& pattern : found) {
    if (weight_of(pattern, weights) > time_price_ &&
        std::ranges::find(known, pattern, &TimedPattern::pattern) == known.end()) {
      known.push_back({std::move(pattern)});
    }
  }
  return weights;
}

void Master::improve() {
  const bool schedules = !timetable_.patterns.empty();
  lp_.clear();
  for (const double price : row_prices_) lp_.add_row(0, price, scale_of(price, 0.01));
  if (schedules) add_link_rows();
  lp_.add_group(0, unlimited);
  lp_.add_column(-1, airtime_, 0.1 * airtime_);
  for (int row = 0; row < rows_.rows(); ++row) lp_.add_entry(row, -1);
  if (schedules) lp_.add_entry(time_row_, -lanes_);
  add_path_columns();
  if (schedules) add_time_columns();
  lp_.iterate(steps_per_pricing, monitor_);
  read_solution();
}

void Master::add_link_rows() {
  std::erase_if(timetable_.patterns, [&](const TimedPattern& timed) {
    return timed.time == 0 && weight_of(timed.pattern, link_prices_) < 0.96 * time_price_;
  });
  if (timetable_.patterns.empty()) timetable_.patterns.emplace_back();
  time_row_ = lp_.add_row(0, time_price_, 0.1 / lanes_);
  for (const int link : links_in_use_) link_row_[link] = no_row;
  links_in_use_.clear();
  const auto use = [&](const std::vector<int>& links) {
    for (const int link : links) {
      if (link >= data_.links() || link_row_[link] != no_row) continue;
      link_row_[link] =
          lp_.add_row(0, link_prices_[link],
                      scale_of(link_prices_[link], 0.01 / std::max(1.0, data_.unit_airtime[link])));
      links_in_use_.push_back(link);
    }
  };
  for (const std::vector<PathFlow>& paths : timetable_.paths) {
    for (const PathFlow& path : paths) use(path.links);
  }
  for (const TimedPattern& timed : timetable_.patterns) std::ranges::for_each(timed.pattern, use);
}

void Master::add_path_columns() {
  const auto add_entries = [&](int link) {
    const double airtime = data_.unit_airtime[link];
    if (link_row_[link] != no_row) lp_.add_entry(link_row_[link], airtime);
    for (int entry = rows_by_link_.first[link]; entry < rows_by_link_.first[link + 1]; ++entry) {
      lp_.add_entry(rows_by_link_.column[entry], airtime * rows_by_link_.value[entry]);
    }
  };
  for (std::size_t index = 0; index < timetable_.paths.size(); ++index) {
    const double volume = data_.traffic[index].volume;
    lp_.add_group(volume, volume);
    for (const PathFlow& path : timetable_.paths[index]) {
      double slowest = 1;
      for (const int link : path.links) slowest = std::max(slowest, data_.unit_airtime[link]);
      lp_.add_column(0, path.flow, 0.08 * std::min(volume, 1 / slowest));
      std::ranges::for_each(path.links, add_entries);
    }
  }
}

/// The patterns, and then each link alone.
void Master::add_time_columns() {
  const double typical_time = lanes_ * airtime_ / static_cast<double>(links_in_use_.size() + 1);
  const auto add_timed = [&](double time) {
    lp_.add_group(0, unlimited);
    lp_.add_column(0, time, 2 * scale_of(time, typical_time));
    lp_.add_entry(time_row_, 1);
  };
  for (const TimedPattern& timed : timetable_.patterns) {
    add_timed(timed.time);
    for (const std::vector<int>& channel : timed.pattern) {
      for (const int link : channel) lp_.add_entry(link_row_[link], -1);
    }
  }
  for (const int link : links_in_use_) {
    add_timed(solo_time_[link]);
    lp_.add_entry(link_row_[link], -1);
  }
}

void Master::read_solution() {
  for (int row = 0; row < rows_.rows(); ++row) row_prices_[row] = lp_.price(row);
  int column = 0;
  airtime_ = std::max(lp_.value(column++), 0.1 * airtime_);
  for (std::vector<PathFlow>& paths : timetable_.paths) {
    for (PathFlow& path : paths) path.flow = lp_.value(column++);
  }
  if (timetable_.patterns.empty()) return;
  time_price_ = lp_.price(time_row_);
  for (TimedPattern& timed : timetable_.patterns) timed.time = lp_.value(column++);
  for (const int link : links_in_use_) {
    link_prices_[link] = lp_.price(link_row_[link]);
    solo_time_[link] = lp_.value(column++);
  }
}

}  // namespace lambdaplan::wireless
