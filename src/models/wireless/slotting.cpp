#include "models/wireless/slotting.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "models/wireless/exact.hpp"
#include "models/wireless/master.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::wireless {
namespace {

constexpr int routing_rounds = 30;
/// How sharply the weights favour the links that are furthest behind.
constexpr double urgency = 12;

void count(const Pattern& slot, double change, std::vector<double>& airtimes) {
  for (const std::vector<int>& channel : slot) {
    for (const int link : channel) airtimes[link] += change;
  }
}

/// What one more slot takes off the sum of load * exp(-urgency * served / level), where served is
/// airtime over load and level is its mean. A link with no slot at all comes before any other.
std::vector<double> weights_for(const std::vector<double>& loads,
                                const std::vector<double>& airtimes) {
  double total_load = 0;
  double total_airtime = 1;
  for (std::size_t link = 0; link < loads.size(); ++link) {
    total_load += loads[link];
    total_airtime += loads[link] > 0 ? airtimes[link] : 0;
  }
  std::vector<double> weights(loads.size());
  for (std::size_t link = 0; link < loads.size(); ++link) {
    if (loads[link] <= 0) continue;
    const double step = urgency * total_load / (total_airtime * loads[link]);
    weights[link] =
        std::max(1e-300, loads[link] * std::exp(-step * airtimes[link]) * -std::expm1(-step));
  }
  return weights;
}

}  // namespace

void balance_slots(const Data& data, const std::vector<double>& loads, std::vector<Pattern>& slots,
                   PatternSearch& search, int moves, const optim::Monitor& monitor) {
  std::vector<double> airtimes(data.links());
  for (const Pattern& slot : slots) count(slot, 1, airtimes);
  for (Pattern& slot : slots) {
    if (monitor.expired()) return;
    count(slot, -1, airtimes);
    const std::vector<double> weights = weights_for(loads, airtimes);
    std::vector<Pattern> trials(moves > 0 ? 8 : 1, slot);
    search.improve(trials, weights, moves);
    slot = std::ranges::max(trials, {},
                            [&](const Pattern& trial) { return weight_of(trial, weights); });
    count(slot, 1, airtimes);
  }
}

Timetable route_on_slots(const Data& data, const std::vector<Pattern>& slots,
                         optim::Monitor& monitor) {
  std::map<Pattern, double> times;
  for (const Pattern& slot : slots) ++times[slot];
  Timetable timetable;
  for (const auto& [pattern, time] : times) timetable.patterns.push_back({pattern, time});

  const std::vector<double> airtimes = timetable.airtimes(data);
  LoadRows rows{data.links()};
  std::vector<double> start(data.links(), unlimited);
  for (int link = 0; link < data.links(); ++link) {
    if (airtimes[link] == 0) continue;
    const double inverse_capacity = static_cast<double>(slots.size()) / airtimes[link];
    rows.add(link, inverse_capacity);
    rows.end_row();
    start[link] = 1e-9 * inverse_capacity;
  }
  Master master(data, {}, 0, std::move(rows), std::move(start), monitor);
  if (master.add_paths() == unlimited) return timetable;
  for (int round = 0; round < routing_rounds && !monitor.expired(); ++round) {
    master.improve();
    master.add_paths();
  }
  timetable.paths = master.paths();
  return polish(data, timetable, Times::as_given, monitor, {.time_share = 0.3}).value_or(timetable);
}

}  // namespace lambdaplan::wireless
