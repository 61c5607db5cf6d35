// Builds the flows and the patterns of the programs that go to HiGHS.
#pragma once

#include <cmath>
#include <cstdint>
#include <map>
#include <vector>

#include "models/wireless/timetable.hpp"
#include "optim/linear_model.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::wireless {

enum class Times : std::uint8_t { free, whole_slots, as_given };

/// Column 0 is the objective. Loads are counted
/// in transmissions that are active all the time.
class FlowProgram {
 public:
  explicit FlowProgram(const Data& data)
      : model(optim::Sense::maximise), data_(data), link_rows_(data.links(), -1) {}

  /// Load <= activity.
  int link_row(int link) {
    if (link_rows_[link] < 0) link_rows_[link] = model.add_at_most(0);
    return link_rows_[link];
  }

  /// A flow for each source. `unit` is the volume that an objective of 1 sends in all.
  void add_link_flows(double unit) {
    const int nodes = data_.nodes();
    for (std::size_t row = 0; row < data_.sources.size() * nodes; ++row) model.add_equality(0);
    std::map<int, double> sent;
    for (const Traffic& traffic : data_.traffic) {
      sent[traffic.origin * nodes + data_.sources[traffic.origin]] -= unit * traffic.volume;
      sent[traffic.origin * nodes + traffic.target] += unit * traffic.volume;
    }
    optim::Terms terms;
    for (const auto& [row, amount] : sent) terms.push_back({row, amount});
    model.add_continuous(1, unlimited, terms);
    for (int origin = 0; origin < std::ssize(data_.sources); ++origin) {
      for (int link = 0; link < data_.links(); ++link) {
        model.add_continuous(0, unlimited,
                             {{origin * nodes + data_.graph().tail[link], 1},
                              {origin * nodes + data_.graph().head[link], -1},
                              {link_row(link), 1}});
      }
    }
  }

  /// A path's column is the multiple of its demand that it carries.
  void add_path_flows(const std::vector<std::vector<PathFlow>>& paths) {
    optim::Terms all;
    for (std::size_t index = 0; index < paths.size(); ++index) {
      all.push_back({model.add_at_most(0), 1});
    }
    model.add_continuous(1, unlimited, all);
    for (int index = 0; index < std::ssize(paths); ++index) {
      for (const PathFlow& path : paths[index]) {
        optim::Terms terms{{index, -1}};
        for (const int link : path.links) {
          terms.push_back({link_row(link), data_.traffic[index].volume});
        }
        model.add_continuous(0, unlimited, terms);
      }
    }
  }

  void add_patterns(const std::vector<TimedPattern>& patterns, Times times) {
    double period = times == Times::whole_slots ? data_.slots : 1;
    if (times == Times::as_given) {
      period = 0;
      for (const TimedPattern& timed : patterns) period += timed.time;
    }
    first_pattern_ = model.columns();
    const int time_row = model.add_at_most(period);
    for (const TimedPattern& timed : patterns) {
      std::map<int, double> activity;
      for (const std::vector<int>& channel : timed.pattern) {
        for (const int link : channel) activity[link_rows_[link]] += 1 / period;
      }
      optim::Terms terms{{time_row, 1}};
      for (const auto& [row, amount] : activity) {
        if (row >= 0) terms.push_back({row, -amount});
      }
      if (times == Times::whole_slots) {
        model.add_integer(0, period, terms);
      } else {
        model.add_continuous(0, times == Times::as_given ? timed.time : unlimited, terms);
      }
    }
  }

  void read_times(const std::vector<double>& values, Times times,
                  std::vector<TimedPattern>& patterns) const {
    if (times == Times::as_given) return;
    for (std::size_t index = 0; index < patterns.size(); ++index) {
      const double time = values[first_pattern_ + index];
      patterns[index].time = times == Times::whole_slots ? std::round(time)
                             : time > 1e-12              ? time
                                                         : 0;
    }
  }

  optim::LinearModel model;

 private:
  const Data& data_;
  std::vector<int> link_rows_;
  int first_pattern_ = 0;
};

}  // namespace lambdaplan::wireless
