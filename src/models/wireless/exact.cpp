#include "models/wireless/exact.hpp"

#include <algorithm>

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

}  // namespace

std::optional<Timetable> polish(const Data& data, Timetable timetable, Times times,
                                const optim::Monitor& monitor, const optim::LinearLimits& limits) {
  FlowProgram program(data);
  program.add_path_flows(timetable.paths, times);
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
  program.add_link_flows(1, times);
  program.add_patterns(timetable.patterns, times);
  const optim::LinearResult result =
      optim::LinearSolver(program.model)
          .solve(monitor, {.time_share = 0.5, .gap = monitor.gap_target() / 2});
  monitor.offer_bound(std::max(0.0, result.bound) * data.multiple(1));
  if (result.values.empty()) return;
  timetable.paths = program.read_paths(result.values);
  // The bound's program may leave a thin demand without airtime.
  if (times == Times::free && program.has_thin_demands()) {
    if (const auto polished = polish(data, timetable, times, monitor, {})) best.offer(*polished);
  }
  program.read_times(result.values, times, timetable.patterns);
  drop_unscheduled_paths(data, timetable);
  best.offer(timetable);
}

}  // namespace lambdaplan::wireless
