#include "models/wireless/exact.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "models/wireless/all_patterns.hpp"

namespace lambdaplan::wireless {
namespace {

/// The simplex method's prices jump between rounds, so patterns are sought at a moving mean.
constexpr double price_memory = 0.85;
constexpr int moves_in_a_walk = 500;
constexpr int patterns_in_a_round = 32;

/// Of sources times arcs, for the program over all patterns.
constexpr std::size_t most_exact_flows = 100'000;

/// Makes a timetable of a program's solution. The wires run while no pattern does. The solver's
/// tolerance can leave a trace of flow on an arc that has no airtime or is very slow, and each path
/// is cut to what its arcs carry.
void settle_solution(const Data& data, double objective, Times times, Timetable& timetable) {
  const double period = times == Times::whole_slots ? data.slots
                        : times == Times::free      ? 1
                                                    : timetable.period();
  if (data.arcs() > data.links() && timetable.period() < period)
    timetable.patterns.push_back({Pattern(data.channels), period - timetable.period()});
  if (!timetable.routes_all()) return;
  const std::vector<double> given = timetable.airtimes(data);
  const std::vector<double> needed = timetable.loads(data);
  for (std::vector<PathFlow>& paths : timetable.paths) {
    double total = 0;
    for (PathFlow& path : paths) {
      double share = 1;
      for (const int arc : path.links)
        share = std::min(share, given[arc] / period / (objective * needed[arc]));
      if (share < 1 - 1e-6) path.flow *= share;
      total += path.flow;
    }
    std::erase_if(paths, [&](const PathFlow& path) { return path.flow <= 1e-7 * total; });
  }
  // `Timetable::complete` takes the times as airtime, and would add to a period that is too short.
  const double airtime = timetable.airtime(data);
  if (times != Times::free || airtime <= 1 || airtime == unlimited) return;
  for (TimedPattern& timed : timetable.patterns) timed.time *= airtime / period;
}

/// Whatever the prices, a unit of airtime earns no more than the wires and the best pattern.
double priced_bound(const Data& data, const std::vector<TimedPattern>& all,
                    const std::vector<double>& prices, optim::Monitor& monitor) {
  double worth = 0;
  for (const TimedPattern& timed : all) worth = std::max(worth, weight_of(timed.pattern, prices));
  worth = std::accumulate(prices.begin() + data.links(), prices.end(), worth);
  const double cost = Routing<double>(data, monitor).search(prices);
  return cost > 0 ? data.multiple(cost / worth) : unlimited;
}

FlowProgram program_over(const Data& data, const Timetable& timetable, Times times) {
  FlowProgram program(data);
  program.add_path_flows(timetable.paths, times);
  program.add_patterns(timetable.patterns, times);
  return program;
}

}  // namespace

std::optional<Timetable> polish(const Data& data, Timetable timetable, Times times,
                                const optim::Monitor& monitor, const optim::LinearLimits& limits) {
  const FlowProgram program = program_over(data, timetable, times);
  optim::LinearSolver solver(program.model);
  if (times != Times::whole_slots) solver.skip_presolve();
  const optim::LinearResult result = solver.solve(monitor, limits);
  if (result.values.empty()) return std::nullopt;
  int column = 1;
  for (std::vector<PathFlow>& paths : timetable.paths) {
    for (PathFlow& path : paths) path.flow = result.values[column++];
  }
  program.read_times(result.values, times, timetable.patterns);
  settle_solution(data, result.values.front(), times, timetable);
  return timetable.routes_all() ? std::optional(std::move(timetable)) : std::nullopt;
}

SimplexMaster::SimplexMaster(const Data& data, Timetable start, optim::Monitor& monitor)
    : data_(data),
      monitor_(monitor),
      random_(monitor.seed(), monitor.iterations()),
      routing_(data, monitor),
      timetable_(std::move(start)),
      program_(program_over(data, timetable_, Times::free)),
      solver_(program_.model),
      pattern_columns_(timetable_.patterns.size()) {
  solver_.skip_presolve();
  solver_.expect_new_columns();
  int column = 1;
  for (const std::vector<PathFlow>& paths : timetable_.paths) {
    std::vector<int>& columns = path_columns_.emplace_back(paths.size());
    for (int& own : columns) own = column++;
  }
  std::iota(pattern_columns_.begin(), pattern_columns_.end(), column);
}

bool SimplexMaster::solve() {
  result_ = solver_.solve(monitor_);
  if (result_.prices.empty()) return false;
  throughput_ = result_.values.front();
  for (std::size_t demand = 0; demand < path_columns_.size(); ++demand) {
    for (auto path = timetable_.paths[demand].begin(); const int column : path_columns_[demand])
      path++->flow = result_.values[column];
  }
  for (auto timed = timetable_.patterns.begin(); const int column : pattern_columns_)
    timed++->time = result_.values[column] > 1e-12 ? result_.values[column] : 0;
  return true;
}

void SimplexMaster::add_paths(const std::vector<double>& prices) {
  routing_.search(prices);
  for (int demand = 0; std::vector<int> & links : routing_.paths()) {
    const optim::Terms terms = program_.path_terms(demand, links);
    double loss = 0;
    for (const auto& [row, amount] : terms) loss += amount * result_.prices[row];
    if (loss < -1e-7) {
      path_columns_[demand].push_back(solver_.add_continuous(0, unlimited, terms));
      timetable_.paths[demand].push_back({std::move(links)});
    }
    ++demand;
  }
}

void SimplexMaster::add_columns(PatternSearch& search) {
  std::vector<double> prices = program_.link_prices(result_.prices);
  add_paths(prices);
  std::ranges::replace(prices, unlimited, 0.0);
  if (mean_prices_.empty()) mean_prices_ = prices;
  for (int link = 0; link < data_.links(); ++link)
    mean_prices_[link] = std::lerp(prices[link], mean_prices_[link], price_memory);
  std::vector<const Pattern*> in_use;
  for (const TimedPattern& timed : timetable_.patterns) {
    if (timed.time > 0) in_use.push_back(&timed.pattern);
  }
  if (in_use.empty()) return;
  std::vector<Pattern> found(search.walkers());
  for (Pattern& pattern : found) pattern = *random_.pick(in_use);
  search.improve(found, mean_prices_, timetable_.loads(data_), moves_in_a_walk);
  // The objective is the price of the time and of the wires.
  const double time_price =
      result_.objective - std::accumulate(prices.begin() + data_.links(), prices.end(), 0.0);
  std::set<std::pair<double, Pattern>, std::greater<>> paying;
  for (Pattern& pattern : found) {
    const double weight = weight_of(pattern, prices);
    if (weight > time_price + 1e-6 * result_.objective) paying.emplace(weight, std::move(pattern));
  }
  for (int added = 0; const auto& [weight, pattern] : paying) {
    if (++added > patterns_in_a_round) break;
    pattern_columns_.push_back(
        solver_.add_continuous(0, unlimited, program_.pattern_terms(pattern)));
    timetable_.patterns.push_back({pattern});
  }
}

Timetable SimplexMaster::timetable() const {
  Timetable timetable = timetable_;
  if (throughput_ > 0) settle_solution(data_, throughput_, Times::free, timetable);
  return timetable;
}

void solve_over_all_patterns(const Data& data, Incumbent& best, optim::Monitor& monitor) {
  if (data.sources.size() * data.arcs() > most_exact_flows) return;
  Timetable timetable{all_patterns(data, monitor), {}};
  if (timetable.patterns.empty() || !monitor.next_iteration()) return;
  monitor.enter_phase("exact");
  const Times times = data.slots > 0 ? Times::whole_slots : Times::free;
  FlowProgram program(data);
  program.add_link_flows(1, times);
  program.add_patterns(timetable.patterns, times);
  const optim::LinearLimits limits{.time_share = 0.5, .gap = monitor.gap_target() / 2};
  const optim::LinearResult result =
      times == Times::whole_slots ? solve_in_slots(data, program, monitor, limits)
                                  : optim::LinearSolver(program.model).solve(monitor, limits);
  if (times == Times::whole_slots) {
    monitor.offer_bound(result.bound);
  } else if (!result.prices.empty()) {
    monitor.offer_bound(
        priced_bound(data, timetable.patterns, program.link_prices(result.prices), monitor));
  }
  if (result.values.empty()) return;
  timetable.paths = program.read_paths(result.values);
  program.read_times(result.values, times, timetable.patterns);
  settle_solution(data, result.values.front(), times, timetable);
  best.offer(timetable);
}

}  // namespace lambdaplan::wireless
