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
  drop_unscheduled_paths(data, timetable);
  return timetable;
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
  // The objective is also the price of the time.
  std::set<std::pair<double, Pattern>, std::greater<>> paying;
  for (Pattern& pattern : found) {
    const double weight = weight_of(pattern, prices);
    if (weight > result_.objective * (1 + 1e-6)) paying.emplace(weight, std::move(pattern));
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
  drop_unscheduled_paths(data_, timetable);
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
