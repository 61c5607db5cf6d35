#include "models/wireless/timetable.hpp"

#include <algorithm>
#include <map>

#include "schema/setting.hpp"

namespace lambdaplan::wireless {
namespace {

double total_flow(const std::vector<PathFlow>& paths) {
  double total = 0;
  for (const PathFlow& path : paths) total += path.flow;
  return total;
}

Slot slot_of(const Data& data, const Pattern& pattern, double share,
             const std::vector<double>& loads) {
  Slot slot{share, {}};
  std::map<int, int> radios;
  for (int channel = 0; channel < std::ssize(pattern); ++channel) {
    for (const int link : pattern[channel]) {
      if (loads[link] == 0) continue;
      const int source = data.graph().tail[link];
      const int target = data.graph().head[link];
      slot.transmissions.push_back({source, target, channel, radios[source]++, radios[target]++});
    }
  }
  return slot;
}

std::vector<Route> routes_of(const Data& data, const Timetable& timetable, double multiple) {
  std::vector<Route> routes;
  for (std::size_t index = 0; index < timetable.paths.size(); ++index) {
    const Traffic& traffic = data.traffic[index];
    const double scale =
        multiple * traffic.volume * data.total_volume / total_flow(timetable.paths[index]);
    for (const PathFlow& path : timetable.paths[index]) {
      if (path.flow <= 0) continue;
      routes.push_back({traffic.demand, scale * path.flow, {data.sources[traffic.origin]}});
      for (const int link : path.links) {
        routes.back().nodes.push_back(data.graph().head[link]);
      }
    }
  }
  return routes;
}

}  // namespace

std::vector<double> Timetable::loads(const Data& data) const {
  std::vector<double> by_link(data.links());
  for (std::size_t index = 0; index < paths.size(); ++index) {
    const double scale = data.traffic[index].volume / total_flow(paths[index]);
    for (const PathFlow& path : paths[index]) {
      for (const int link : path.links) by_link[link] += scale * path.flow;
    }
  }
  return by_link;
}

std::vector<double> Timetable::airtimes(const Data& data) const {
  std::vector<double> by_link(data.links());
  for (const TimedPattern& timed : patterns) {
    for (const std::vector<int>& channel : timed.pattern) {
      for (const int link : channel) by_link[link] += timed.time;
    }
  }
  return by_link;
}

double Incumbent::offer(const Timetable& timetable) {
  double period = 0;
  for (const TimedPattern& timed : timetable.patterns) period += timed.time;
  if (data_.slots > 0) period = period <= data_.slots ? data_.slots : 0;
  const auto unrouted = [](const std::vector<PathFlow>& paths) { return total_flow(paths) <= 0; };
  if (period == 0 || timetable.paths.empty() || std::ranges::any_of(timetable.paths, unrouted)) {
    return 0;
  }

  const std::vector<double> loads = timetable.loads(data_);
  const std::vector<double> airtimes = timetable.airtimes(data_);
  double periods = 0;
  for (int link = 0; link < data_.links(); ++link) {
    if (loads[link] > 0) {
      periods = std::max(periods, airtimes[link] > 0 ? loads[link] / airtimes[link] : unlimited);
    }
  }
  const double multiple = data_.multiple(periods * period);
  if (multiple <= monitor_.objective()) return multiple;

  plan = {};
  for (const TimedPattern& timed : timetable.patterns) {
    Slot slot = slot_of(data_, timed.pattern, timed.time / period, loads);
    if (slot.share > 0 && !slot.transmissions.empty()) plan.schedule.push_back(std::move(slot));
  }
  plan.routes = routes_of(data_, timetable, multiple);
  monitor_.offer_objective(multiple);
  return multiple;
}

}  // namespace lambdaplan::wireless
