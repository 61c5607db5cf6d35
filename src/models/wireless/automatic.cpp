// The best method there is: column generation on sets of transmissions that really pass the test,
// in stages of ever more rounds. A small instance is solved over all of its patterns.
#include <algorithm>
#include <cmath>

#include "models/wireless/exact.hpp"
#include "models/wireless/methods.hpp"
#include "models/wireless/relaxation.hpp"
#include "models/wireless/scheduler.hpp"
#include "models/wireless/slotting.hpp"
#include "models/wireless/zones.hpp"

namespace lambdaplan::wireless {
namespace {

struct StageShares {
  double sets;
  double schedule;
};

constexpr struct Parameters {
  /// With more, the integer master takes long and finds nothing.
  std::size_t most_integer_patterns = 60;
  int first_rounds = 12;
  int rounds_to_give_up = 300;
  int unlimited_rounds = 100'000;
  std::int64_t proof_sets_per_round = 30'000;
  int growth = 3;
  /// Later, the prices have settled and the zones are kept.
  int rounds_with_new_zones = 108;
  /// Shares of what is left of the run, for a stage's sets and its schedule. With zones, most of
  /// the time goes to the bound.
  StageShares whole{0.3, 0.65};
  StageShares zoned{0.04, 0.12};
  double zone_share = 0.3;
  double proof_share = 0.97;
  double polish_share = 0.3;
  /// After this share of the run there is no time for another bound.
  double last_stage = 0.85;
  /// Slots still have to be cut after the last round.
  double share_before_slots = 0.5;
  double balancing_share = 0.4;
  int balancing_passes = 6;
  int balancing_sweeps = 10;
  optim::LinearLimits integer_master{.time_share = 0.1, .nodes = 50, .gap = 1e-3};
} parameters;

/// A first guess at what a link costs: the share of the nodes that it keeps from sending.
std::vector<double> footprints(const Data& data) {
  std::vector<double> prices(data.links());
  const std::size_t nodes = data.nodes();
  for (int link = 0; link < data.links(); ++link) {
    const std::size_t receiver = data.graph().head[link];
    for (std::size_t node = 0; node < nodes; ++node) {
      const double gain = data.radio.gain[node * nodes + receiver];
      const bool barred =
          data.radio.silences[receiver * nodes + node] != 0 || gain > data.radio.budget[link];
      prices[link] += (barred     ? 1
                       : gain > 0 ? gain / data.radio.budget[link]
                                  : 0) /
                      static_cast<double>(nodes * data.channels);
    }
  }
  return prices;
}

class AutomaticMethod {
 public:
  AutomaticMethod(const Data& data, Incumbent& best, optim::Monitor& monitor,
                  const std::vector<double>& start)
      : data_(data),
        best_(best),
        monitor_(monitor),
        search_(data, monitor),
        relaxation_(data, {all_links(data)}, start, search_, monitor),
        scheduler_(data, start, search_, monitor) {}

  void run() {
    offer_fractional(scheduler_.master().completed());
    solve_over_all_patterns(data_, best_, monitor_);
    for (int rounds = parameters.first_rounds; !monitor_.stop_reason();) {
      const double began = monitor_.spent();
      const double gap_before = gap();
      run_stage(rounds);
      if (rounds >= parameters.rounds_to_give_up && gap_before - gap() <= monitor_.gap_target())
        return;
      const double last_round = data_.slots > 0 ? monitor_.after(parameters.share_before_slots) : 1;
      if (monitor_.spent() > parameters.last_stage)
        return schedule(parameters.unlimited_rounds, last_round);
      // If there is no time for the next two stages, the next one stretches to the end.
      const bool stretches = monitor_.spent() + parameters.growth * (1 + parameters.growth) *
                                                    (monitor_.spent() - began) >
                             1;
      rounds = stretches ? parameters.unlimited_rounds
                         : std::min(parameters.growth * rounds, parameters.unlimited_rounds);
    }
  }

 private:
  [[nodiscard]] double gap() const {
    return relative_gap(*monitor_.objective(), *monitor_.bound());
  }

  void run_stage(int rounds) {
    const std::int64_t first_iteration = monitor_.iterations();
    const StageShares shares = zoned_ ? parameters.zoned : parameters.whole;
    monitor_.enter_phase("sets");
    repeat(rounds, monitor_.after(shares.sets), [&] { relaxation_.round(); });
    schedule(rounds, monitor_.after(shares.schedule));
    bound(rounds, (monitor_.iterations() - first_iteration) * parameters.proof_sets_per_round);
  }

  /// At least one round, unless the run must stop.
  template <class Round>
  void repeat(int rounds, double until, Round round) {
    for (int done = 0;
         done < rounds && (done == 0 || monitor_.spent() < until) && monitor_.next_iteration();
         ++done) {
      round();
    }
  }

  /// The zones are drawn once the prices have settled, and then kept.
  void bound(int rounds, std::int64_t most_sets) {
    if (monitor_.stop_reason()) return;
    monitor_.enter_phase("bound");
    const double began = monitor_.spent();
    if (!zoned_ || rounds <= parameters.rounds_with_new_zones) {
      const std::vector<Zone> zones = provable_zones(data_, relaxation_.master());
      zoned_.reset();
      if (zones.size() > 1) {
        zoned_.emplace(data_, zones, relaxation_.master().link_prices(), search_, monitor_);
      }
    }
    if (zoned_) repeat(rounds, monitor_.after(parameters.zone_share), [&] { zoned_->round(); });
    const double patience =
        rounds == parameters.unlimited_rounds ? 1 : std::max(monitor_.spent() - began, 0.5 * began);
    (zoned_ ? *zoned_ : relaxation_)
        .prove(std::min(monitor_.after(parameters.proof_share), monitor_.spent() + patience),
               most_sets);
  }

  void schedule(int rounds, double until) {
    monitor_.enter_phase("schedule");
    scheduler_.draw_on(relaxation_.master().patterns(0));
    repeat(rounds, until, [&] {
      scheduler_.round();
      offer_fractional(scheduler_.master().completed());
    });
    const Timetable rough = scheduler_.master().completed();
    const std::optional<Timetable> polished =
        monitor_.expired()
            ? std::nullopt
            : polish(data_, rough, Times::free, monitor_, {.time_share = parameters.polish_share});
    if (polished) offer_fractional(*polished);
    if (data_.slots > 0) cut_into_slots(polished.value_or(rough));
  }

  void offer_fractional(const Timetable& timetable) {
    if (data_.slots == 0) best_.offer(timetable);
  }

  /// Rounds the times, balances the slots, and ends with an integer master over all that is known.
  void cut_into_slots(Timetable fractional) {
    double period = 0;
    for (const TimedPattern& timed : fractional.patterns) period += timed.time;
    std::vector<Pattern> slots;
    double reached = 0;
    for (const TimedPattern& timed : fractional.patterns) {
      reached += timed.time / period * data_.slots;
      slots.resize(std::min<std::size_t>(data_.slots, std::lround(reached)), timed.pattern);
    }
    slots.resize(data_.slots);
    for (Pattern& slot : slots) slot.resize(data_.channels);

    std::vector<double> loads = fractional.loads(data_);
    const double until = monitor_.after(parameters.balancing_share);
    Timetable whole;
    for (int pass = 0; pass == 0 || (pass < parameters.balancing_passes &&
                                     monitor_.spent() < until && !monitor_.stop_reason());
         ++pass) {
      if (pass > 0)
        balance_slots(data_, loads, slots, search_, parameters.balancing_sweeps, monitor_);
      whole = route_on_slots(data_, slots, monitor_);
      if (best_.offer(whole) > 0 && pass > 0) loads = whole.loads(data_);
    }
    std::erase_if(fractional.patterns, [](const TimedPattern& timed) { return timed.time == 0; });
    fractional.patterns.insert(fractional.patterns.end(), whole.patterns.begin(),
                               whole.patterns.end());
    for (std::size_t index = 0; index < whole.paths.size(); ++index) {
      fractional.paths[index].insert(fractional.paths[index].end(), whole.paths[index].begin(),
                                     whole.paths[index].end());
    }
    if (monitor_.stop_reason() || fractional.patterns.size() > parameters.most_integer_patterns)
      return;
    if (const auto exact =
            polish(data_, fractional, Times::whole_slots, monitor_, parameters.integer_master)) {
      best_.offer(*exact);
    }
  }

  const Data& data_;
  Incumbent& best_;
  optim::Monitor& monitor_;
  PatternSearch search_;
  Relaxation relaxation_;
  std::optional<Relaxation> zoned_;
  Scheduler scheduler_;
};

}  // namespace

void solve_automatically(const Data& data, Incumbent& best, optim::Monitor& monitor) {
  AutomaticMethod(data, best, monitor, footprints(data)).run();
}

}  // namespace lambdaplan::wireless
