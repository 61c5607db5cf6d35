#include "wireless/exact.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "network/setting.hpp"
#include "network/text.hpp"
#include "optim/flow_paths.hpp"
#include "wireless/all_patterns.hpp"

namespace lambdaplan::wireless {
namespace {

using optim::LinearModel;
using optim::Terms;

/// The rows that all these programs share, and column 0, which is the objective. Loads are counted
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
    Terms terms;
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
    Terms all;
    for (std::size_t index = 0; index < paths.size(); ++index) {
      all.push_back({model.add_at_most(0), 1});
    }
    model.add_continuous(1, unlimited, all);
    for (int index = 0; index < std::ssize(paths); ++index) {
      for (const PathFlow& path : paths[index]) {
        Terms terms{{index, -1}};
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
      Terms terms{{time_row, 1}};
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

  LinearModel model;

 private:
  const Data& data_;
  std::vector<int> link_rows_;
  int first_pattern_ = 0;
};

/// The solver's tolerance can leave a trace of flow on a link that has no airtime.
void drop_unscheduled_paths(const Data& data, Timetable& timetable) {
  const std::vector<double> airtimes = timetable.airtimes(data);
  for (std::vector<PathFlow>& paths : timetable.paths) {
    double total = 0;
    for (const PathFlow& path : paths) total += path.flow;
    std::erase_if(paths, [&](const PathFlow& path) {
      return path.flow <= 1e-7 * total ||
             std::ranges::any_of(path.links, [&](int link) { return airtimes[link] == 0; });
    });
  }
}

std::vector<std::vector<PathFlow>> paths_of_link_flows(const Data& data,
                                                       const std::vector<double>& values) {
  const auto outgoing = kernels::Adjacency::outgoing(data.graph());
  std::vector<std::vector<double>> flows;
  for (auto first = values.begin() + 1; flows.size() < data.sources.size(); first += data.links()) {
    flows.emplace_back(first, first + data.links());
  }
  std::vector<std::vector<PathFlow>> all;
  for (const Traffic& traffic : data.traffic) {
    std::vector<PathFlow>& paths = all.emplace_back();
    for (double left = values[0] * traffic.volume; left > 1e-12 * traffic.volume;) {
      optim::FlowPath path = optim::take_path(data.graph(), outgoing, flows[traffic.origin],
                                              data.sources[traffic.origin], traffic.target, left);
      if (path.amount == 0) break;
      left -= path.amount;
      paths.push_back({std::move(path.arcs), path.amount});
    }
  }
  return all;
}

/// The rows of one slot and channel, for each link's column.
class ChannelRows {
 public:
  ChannelRows(const Data& data, LinearModel& model) : terms(data.links()) {
    const int first_node_row = model.rows();
    for (int node = 0; node < data.nodes(); ++node) model.add_at_most(1);
    for (int link = 0; link < data.links(); ++link) {
      terms[link].push_back({first_node_row + data.graph().tail[link], 1});
      terms[link].push_back({first_node_row + data.graph().head[link], 1});
      add_reception(data, link, model);
    }
  }

  std::vector<Terms> terms;

 private:
  /// (4.18), in units of the link's budget and with the least valid M.
  void add_reception(const Data& data, int link, LinearModel& model) {
    const int row = model.rows();
    std::vector<double> most_by_sender(data.nodes());
    for (int other = 0; other < data.links(); ++other) {
      if (other == link) continue;
      const double share = data.share_of_budget(other, link);
      terms[other].push_back({row, share});
      most_by_sender[data.graph().tail[other]] =
          std::max(most_by_sender[data.graph().tail[other]], share);
    }
    double most = 0;
    for (const double share : most_by_sender) most += share;
    model.add_at_most(std::max(1.0, most));
    terms[link].push_back({row, std::max(1.0, most) - 1});
  }
};

}  // namespace

std::optional<Timetable> polish(const Data& data, Timetable timetable, Times times,
                                const optim::Monitor& monitor, const optim::LinearLimits& limits) {
  FlowProgram program(data);
  program.add_path_flows(timetable.paths);
  program.add_patterns(timetable.patterns, times);
  const optim::LinearResult result = optim::LinearSolver(program.model).solve(monitor, limits);
  if (result.values.empty()) return std::nullopt;
  int column = 1;
  for (std::vector<PathFlow>& paths : timetable.paths) {
    for (PathFlow& path : paths) path.flow = result.values[column++];
  }
  program.read_times(result.values, times, timetable.patterns);
  drop_unscheduled_paths(data, timetable);
  return timetable;
}

void solve_over_all_patterns(const Data& data, Incumbent& best, optim::Monitor& monitor) {
  Timetable timetable{all_patterns(data), {}};
  if (timetable.patterns.empty() || !monitor.next_iteration()) return;
  monitor.enter_phase("exact");
  const Times times = data.slots > 0 ? Times::whole_slots : Times::free;
  FlowProgram program(data);
  program.add_link_flows(1);
  program.add_patterns(timetable.patterns, times);
  const optim::LinearResult result =
      optim::LinearSolver(program.model)
          .solve(monitor, {.time_share = 0.5, .gap = monitor.gap_target() / 2});
  monitor.offer_bound(std::max(0.0, result.bound) * data.multiple(1));
  if (result.values.empty()) return;
  timetable.paths = paths_of_link_flows(data, result.values);
  program.read_times(result.values, times, timetable.patterns);
  drop_unscheduled_paths(data, timetable);
  best.offer(timetable);
}

LinearModel slotted_model(const Data& data) {
  if (data.slots == 0) refuse("the exact model needs a number of slots: give --slots");
  const double links = data.links();
  const double entries =
      links * (links * data.channels * data.slots + static_cast<double>(data.sources.size()));
  limits::require_within(static_cast<std::size_t>(entries), 5 * limits::exported_columns,
                         "entries of the exact model");

  FlowProgram program(data);
  LinearModel& model = program.model;
  program.add_link_flows(1 / data.multiple(1));
  for (int slot = 0; slot < data.slots; ++slot) {
    const int first_radio_row = model.rows();
    for (const int radios : data.radios) model.add_at_most(radios);
    const int first_edge_row = model.rows();
    for (const Edge& edge : data.edges) model.add_at_most(edge.limit);
    for (int channel = 0; channel < data.channels; ++channel) {
      ChannelRows rows(data, model);
      for (int link = 0; link < data.links(); ++link) {
        Terms& terms = rows.terms[link];
        terms.insert(terms.end(), {{program.link_row(link), -1.0 / data.slots},
                                   {first_edge_row + data.edge_of_link[link], 1},
                                   {first_radio_row + data.graph().tail[link], 1},
                                   {first_radio_row + data.graph().head[link], 1}});
        model.add_integer(0, 1, terms);
      }
    }
  }
  return std::move(model);
}

}  // namespace lambdaplan::wireless
