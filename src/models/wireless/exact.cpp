#include "models/wireless/exact.hpp"

#include <algorithm>

#include "graph/flow_paths.hpp"
#include "models/wireless/all_patterns.hpp"

namespace lambdaplan::wireless {
namespace {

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
      FlowPath path = take_path(data.graph(), outgoing, flows[traffic.origin],
                                data.sources[traffic.origin], traffic.target, left);
      if (path.amount == 0) break;
      left -= path.amount;
      paths.push_back({std::move(path.arcs), path.amount});
    }
  }
  return all;
}

}  // namespace

std::optional<Timetable> polish(const Data& data, Timetable timetable, Times times,
                                const optim::Monitor& monitor, const optim::LinearLimits& limits) {
  FlowProgram program(data);
  program.add_path_flows(timetable.paths);
  program.add_patterns(timetable.patterns, times);
  optim::LinearSolver solver(program.model);
  if (times != Times::whole_slots) solver.skip_presolve();
  const optim::LinearResult result = solver.solve(monitor, limits);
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
  Timetable timetable{all_patterns(data, monitor), {}};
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

}  // namespace lambdaplan::wireless
