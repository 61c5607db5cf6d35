#include "carriage/search.hpp"

#include <algorithm>
#include <cmath>
#include <deque>

#include "kernels/parallel.hpp"

namespace lambdaplan::carriage {
namespace {

constexpr double moves_per_demand_and_effort = 20;

/// An annealer, and the best plan that it has passed.
struct Climber {
  Climber(const Model& model, const Guide& guide, const Prospects& prospects, Random random,
          const optim::Monitor& monitor)
      : annealer(model, guide, prospects, nullptr, random, monitor) {}

  Annealer annealer;
  double lowest = unlimited;
  std::optional<Solution> unreported = {};

  /// It stops early when it `is_late`.
  void run(int moves, double temperature, int between_looks, const auto& is_late) {
    const Design& design = annealer.editor().design;
    for (int done = 0; done < moves && !is_late(); done += between_looks) {
      for (int move = 0; move < between_looks && !is_late(); ++move) annealer.run(1, temperature);
      if (!design.waiting().empty() || design.cost() >= lowest * (1 - 1e-10)) continue;
      lowest = design.cost();
      unreported = design.solution();
    }
  }
};

}  // namespace

double typical_change(const Model& model) {
  double volume = 0;
  for (const int demand : model.active) {
    volume += std::min(model.traffic[demand].mean, model.capacity);
  }
  const double mean = volume / static_cast<double>(model.active.size());
  return model.hop_cost * mean + (model.opening_cost + model.switch_cost) / 2 +
         1e-9 * model.money_scale;
}

void anneal(const Model& model, const Guide& guide, const Prospects& prospects,
            const Solution& start, double effort, double warmth, double until, Random& random,
            Incumbent& best, optim::Monitor& monitor) {
  constexpr int most_climbers = 16;
  const int count = std::min(monitor.threads(), most_climbers);
  std::deque<Climber> climbers;
  for (int index = 0; index < count; ++index) {
    Climber& climber =
        climbers.emplace_back(model, guide, prospects, Random(random.bits()), monitor);
    climber.annealer.editor().design.load(start);
    climber.lowest = best.cost();
  }
  const auto demands = static_cast<double>(model.active.size());
  // Saving a plan costs about a move for every twenty demands.
  const int between_looks = std::clamp(static_cast<int>(demands / 4), 10, 4 * moves_per_iteration);
  const int moves = std::max(between_looks, moves_per_iteration);
  const double iterations = effort * moves_per_demand_and_effort * (demands + 20) / moves;
  // A large plan cannot recover from much heat in the moves that it gets.
  const double heat = warmth * typical_change(model) * std::min(1.0, std::sqrt(200 / demands));
  const double first = heat * (model.has_free_lightpaths() ? 0.2 : 0.3);
  const double last = heat * (model.has_free_lightpaths() ? 0.01 : 0.03);
  const double began = monitor.spent();
  double progress = 0;
  for (int done = 1; progress < 1 && monitor.next_iteration(); ++done) {
    const double temperature = first * std::pow(last / first, progress);
    kernels::parallel_for(count, count, [&](int index, int /*worker*/) {
      climbers[index].run(moves, temperature, between_looks,
                          [&] { return monitor.spent() > until || monitor.expired(); });
    });
    progress = std::max(done / iterations, (monitor.spent() - began) / (until - began));
    Climber& leader = *std::ranges::min_element(climbers, {}, &Climber::lowest);
    if (leader.unreported) best.offer(*std::exchange(leader.unreported, std::nullopt));
  }
}

}  // namespace lambdaplan::carriage
