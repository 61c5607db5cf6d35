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

/// With more, the integer master takes long and finds nothing.
constexpr std::size_t most_integer_patterns = 60;
constexpr int first_rounds = 12;
constexpr int rounds_to_give_up = 300;
constexpr int unlimited_rounds = 100'000;
constexpr std::int64_t proof_sets_per_round = 30'000;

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
    for (int rounds = first_rounds; !monitor_.stop_reason();) {
      const double began = monitor_.spent();
      const double gap_before = gap();
      run_stage(rounds);
      if (rounds >= rounds_to_give_up && gap_before - gap() <= monitor_.gap_target()) return;
      // Slots still have to be cut after the last round.
      const double last_round = data_.slots > 0 ? monitor_.after(0.5) : 1;
      if (monitor_.spent() > 0.85) return schedule(unlimited_rounds, last_round);
      // If there is no time for the next two stages, the next one stretches to the end.
      const bool stretches = monitor_.spent() + 12 * (monitor_.spent() - began) > 1;
      rounds = stretches ? unlimited_rounds : std::min(3 * rounds, unlimited_rounds);
    }
  }

 private:
  [[nodiscard]] double gap() const {
    return relative_gap(*monitor_.objective(), *monitor_.bound());
  }

  void run_stage(int rounds) {
    const std::int64_t first_iteration = monitor_.iterations();
    // With zones, most of the time goes to the bound.
    monitor_.enter_phase("sets");
    repeat(rounds, monitor_.after(zoned_ ? 0.04 : 0.3), [&] { relaxation_.round(); });
    schedule(rounds, monitor_.after(zoned_ ? 0.12 : 0.65));
    bound(rounds, (monitor_.iterations() - first_iteration) * proof_sets_per_round);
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
    if (!zoned_ || rounds <= 9 * first_rounds) {
      const std::vector<Zone> zones = provable_zones(data_, relaxation_.master());
      zoned_.reset();
      if (zones.size() > 1) {
        zoned_.emplace(data_, zones, relaxation_.master().link_prices(), search_, monitor_);
      }
    }
    if (zoned_) repeat(rounds, monitor_.after(0.3), [&] { zoned_->round(); });
    const double patience =
        rounds == unlimited_rounds ? 1 : std::max(monitor_.spent() - began, 0.5 * began);
    (zoned_ ? *zoned_ : relaxation_)
        .prove(std::min(monitor_.after(0.97), monitor_.spent() + patience), most_sets);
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
        monitor_.expired() ? std::nullopt
                           : polish(data_, rough, Times::free, monitor_, {.time_share = 0.3});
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
    const double until = monitor_.after(0.4);
    Timetable whole;
    for (int pass = 0;
         pass == 0 || (pass < 6 && monitor_.spent() < until && !monitor_.stop_reason()); ++pass) {
      if (pass > 0) balance_slots(data_, loads, slots, search_, 10, monitor_);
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
    if (monitor_.stop_reason() || fractional.patterns.size() > most_integer_patterns) return;
    if (const auto exact = polish(data_, fractional, Times::whole_slots, monitor_,
                                  {.time_share = 0.1, .nodes = 50, .gap = 1e-3})) {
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
