#include "models/wireless/scheduler.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "models/wireless/exact.hpp"
#include "models/wireless/zone_tables.hpp"

namespace lambdaplan::wireless {
namespace {

constexpr struct SchedulerParameters {
  int walkers = 64;
  /// Of a search's time.
  double ascent_share = 0.7;
  double patterns_in_a_unit = 256;
  double most_transmissions = 300'000;
  double most_patterns = 6000;
  double routings = 200;
  double master_rounds_in_a_unit = 9;
  double pricing_rounds_in_a_unit = 25;
  double simplex_rounds_in_a_unit = 5;
  /// In entries times links with a load, which is about what HiGHS's time grows with.
  double exact_work_in_a_unit = 1e5;
  double exact_work_to_simplify = 3e6;
} scheduler_parameters;

/// A first guess at what a link costs: the share of the nodes that it keeps from sending.
std::vector<double> footprints(const Data& data) {
  std::vector<double> prices(data.arcs());
  const std::size_t nodes = data.nodes();
  const std::size_t stride = 1 + nodes * prices.size() / 100'000'000;
  for (std::size_t node = 0; node < nodes; node += stride) {
    for (int link = 0; link < data.links(); ++link)
      prices[link] += data.harm(static_cast<int>(node), link);
  }
  for (double& price : prices)
    price = (1 + price * static_cast<double>(stride)) / static_cast<double>(nodes * data.channels);
  return prices;
}

double transmissions_in(const Timetable& timetable) {
  double count = 0;
  for (const TimedPattern& timed : timetable.patterns) {
    for (const std::vector<int>& channel : timed.pattern)
      count += static_cast<double>(channel.size());
  }
  return count;
}

}  // namespace

Scheduler::Scheduler(const Data& data, optim::Monitor& monitor)
    : data_(data), monitor_(monitor), market_{footprints(data), {}} {
  Routing<double> routing(data, monitor);
  routing.search(market_.lengths);
  for (std::vector<int>& path : routing.paths()) best_.paths.push_back({{std::move(path), 1}});
  best_.complete(data);
  market_.loads = best_.loads(data);
}

void Scheduler::search(const Allowance& allowance) {
  if (!ascent_) {
    const kernels::RadioZone zone =
        whole_mesh_zone(data_, data_.channels, scheduler_parameters.walkers);
    const LoadRows rows = equipment_rows(data_);
    std::vector<double> weights(zone.links.size() + rows.rows());
    std::ranges::transform(zone.mesh_links, weights.begin(),
                           [&](int link) { return market_.lengths[link]; });
    std::copy(market_.lengths.begin() + data_.links(), market_.lengths.end(),
              weights.begin() + data_.links());
    ascent_.emplace(data_, std::vector{zone}, rows, weights, monitor_);
  }
  const double began = monitor_.spent();
  share_out(sample({allowance.effort,
                    std::lerp(began, allowance.until, scheduler_parameters.ascent_share)}),
            allowance);
  effort_so_far_ += allowance.effort;
  make_exact(best_, scheduler_parameters.exact_work_in_a_unit * effort_so_far_);
  if (master_ && best_.period() < master_->airtime()) master_.reset();
}

/// Patterns and routes at even intervals, each with an equal share.
Timetable Scheduler::sample(const Allowance& allowance) {
  const auto hot = static_cast<float>(std::pow(1 + effort_so_far_, -0.7));
  const auto cold = static_cast<float>(std::pow(1 + effort_so_far_ + allowance.effort, -0.7));
  const Ascent::Cooling cooling{{.step = 0.15F * hot, .heat = 0.2F * hot},
                                {.step = 0.012F * cold, .heat = 0.05F * cold}};
  const double wanted = std::min(scheduler_parameters.most_patterns,
                                 scheduler_parameters.patterns_in_a_unit * allowance.effort);
  Timetable samples{{}, std::vector<std::vector<PathFlow>>(data_.traffic.size())};
  std::vector<std::map<std::vector<int>, double>> counts(data_.traffic.size());
  std::set<Pattern> seen;
  double routings = 0;
  double sampled = 0;
  ascent_->run(allowance, cooling, [&](double done) {
    if (routings < done * scheduler_parameters.routings) {
      ++routings;
      for (auto count = counts.begin(); std::vector<int> & path : ascent_->routing().paths())
        ++(*count++)[std::move(path)];
    }
    if (sampled >= done) return;
    for (Pattern& pattern : ascent_->patterns()) {
      if (seen.insert(pattern).second) samples.patterns.push_back({std::move(pattern), 1});
    }
    sampled = std::max(static_cast<double>(samples.patterns.size()) / wanted,
                       transmissions_in(samples) / scheduler_parameters.most_transmissions);
  });
  for (std::size_t index = 0; index < counts.size(); ++index) {
    for (const auto& [links, count] : counts[index])
      samples.paths[index].push_back({links, data_.traffic[index].volume * count / routings});
  }
  market_ = ascent_->market();
  return samples;
}

void Scheduler::share_out(Timetable samples, const Allowance& allowance) {
  const std::vector<double> loads = samples.loads(data_);
  const double airtime =
      std::inner_product(loads.begin(), loads.end(), market_.lengths.begin(), 0.0);
  const double fresh = allowance.effort / (allowance.effort + effort_so_far_);
  for (TimedPattern& timed : samples.patterns)
    timed.time = fresh * airtime / static_cast<double>(samples.patterns.size());
  if (effort_so_far_ > 0) {
    for (std::vector<PathFlow>& paths : samples.paths) {
      for (PathFlow& path : paths) path.flow *= fresh;
    }
    samples.add(best_, 1 - fresh);
  }
  Master master(data_, rows_of(data_, wire_limits(data_)), market_.lengths, std::move(samples), 1,
                monitor_);
  const double rounds = scheduler_parameters.master_rounds_in_a_unit * std::sqrt(allowance.effort);
  master.improve();
  for (int round = 1;
       round < rounds && monitor_.spent() < allowance.until && monitor_.next_iteration(); ++round) {
    master.add_paths();
    master.improve();
  }
  keep_if_better(master.timetable());
}

void Scheduler::generate_columns(const Allowance& allowance) {
  const double affordable = scheduler_parameters.exact_work_in_a_unit * effort_so_far_;
  if (exact_work(best_) > affordable || !generate_by_simplex(allowance))
    generate_by_first_order(allowance);
}

/// False if that gains nothing, as when the routes need a link that they do not use yet.
bool Scheduler::generate_by_simplex(const Allowance& allowance) {
  const double before = best_.airtime(data_);
  SimplexMaster master(data_, best_, monitor_);
  PatternSearch search(whole_mesh_zone(data_, data_.channels, scheduler_parameters.walkers),
                       monitor_);
  const double rounds = scheduler_parameters.simplex_rounds_in_a_unit * allowance.effort;
  for (int round = 0; master.solve() && round < rounds && monitor_.spent() < allowance.until &&
                      monitor_.next_iteration();
       ++round) {
    master.add_columns(search);
  }
  keep_if_better(master.timetable());
  return best_.airtime(data_) < before * (1 - monitor_.gap_target());
}

void Scheduler::generate_by_first_order(const Allowance& allowance) {
  if (!master_)
    master_.emplace(data_, rows_of(data_, wire_limits(data_)), market_.lengths, best_, 1, monitor_);
  PatternSearch search(whole_mesh_zone(data_, data_.channels, scheduler_parameters.walkers),
                       monitor_);
  const double rounds = scheduler_parameters.pricing_rounds_in_a_unit * allowance.effort;
  const double until = std::lerp(monitor_.spent(), allowance.until, 0.9);
  for (int round = 0; round < rounds && monitor_.spent() < until && monitor_.next_iteration();
       ++round) {
    master_->add_paths();
    // The last rounds only settle the shares.
    if (round < 0.85 * rounds) master_->add_patterns(search);
    master_->improve();
  }
  keep_if_better(master_->timetable());
  make_exact(master_->timetable(), scheduler_parameters.exact_work_in_a_unit * allowance.effort);
}

void Scheduler::simplify() { make_exact(best_, scheduler_parameters.exact_work_to_simplify); }

double Scheduler::exact_work(const Timetable& timetable) const {
  const std::vector<double> loads = timetable.loads(data_);
  const auto loaded = static_cast<double>(data_.arcs() - std::ranges::count(loads, 0.0));
  const auto wires = std::count_if(loads.begin() + data_.links(), loads.end(),
                                   [](double load) { return load > 0; });
  return loaded * (transmissions_in(timetable) + static_cast<double>(wires));
}

void Scheduler::make_exact(Timetable rough, double most_work) {
  if (monitor_.expired() || exact_work(rough) > most_work) return;
  if (auto exact = polish(data_, std::move(rough), Times::free, monitor_, {.time_share = 0.3}))
    keep_if_better(std::move(*exact));
}

/// A gain that the stop rule would not notice is not worth a much longer schedule.
void Scheduler::keep_if_better(Timetable timetable) {
  if (!timetable.routes_all()) return;
  timetable.complete(data_);
  const bool is_longer = timetable.patterns.size() > 2 * best_.patterns.size();
  const double bar = is_longer ? 1 - std::min(1e-4, monitor_.gap_target()) / 4 : 1 + rounding_noise;
  if (timetable.airtime(data_) <= bar * best_.airtime(data_)) best_ = std::move(timetable);
}

}  // namespace lambdaplan::wireless
