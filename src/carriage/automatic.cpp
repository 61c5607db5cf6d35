// The linked bound, then rounds of diving and annealing with ever more effort, and for a small
// instance the exact model.
#include <algorithm>

#include "carriage/exact_model.hpp"
#include "carriage/obstacles.hpp"
#include "carriage/search.hpp"
#include "carriage/solve.hpp"
#include "carriage/split_routing.hpp"
#include "multilayer/annealer.hpp"
#include "multilayer/dive.hpp"
#include "optim/rounds.hpp"

namespace lambdaplan::carriage {
namespace {

/// The exact model is tried at once up to the first size, and when the search stalls up to the
/// second.
constexpr std::size_t small_exact_model = 5000;
constexpr std::size_t large_exact_model = 60'000;
/// HiGHS cannot be interrupted in its first steps, so a short run gives it only a small model.
constexpr double exact_columns_a_second = 1500;

constexpr double kernel_sweeps = 300;
/// The rest of a round is for the host's moves, which also change routes and several flows at once.
constexpr double kernel_share = 0.75;
constexpr double after_warmth = 0.4;

class AutomaticMethod {
 public:
  AutomaticMethod(const Model& model, Incumbent& best, optim::Monitor& monitor)
      : model_(model), best_(best), monitor_(monitor), random_(monitor.seed()) {}

  std::optional<std::string> run(const Solution* start) {
    monitor_.enter_phase("plans");
    if (start != nullptr) best_.offer(*start);
    best_.offer(plan_along_fibres(model_, monitor_));
    if (!best_.solution) {
      const Solution greedy = plan_greedily(model_, monitor_);
      if (!best_.offer(greedy)) {
        const Prospects nowhere(Matrix<double>(model_.nodes(), model_.nodes()));
        anneal(model_, Guide(model_), nowhere, greedy, 0.25, 1, monitor_.after(0.1), random_, best_,
               monitor_);
      }
    }
    if (!best_.solution && !monitor_.stop_reason()) {
      monitor_.enter_phase("room");
      if (auto proof = global_obstacle(model_, monitor_.after(0.15), monitor_)) return proof;
    }
    if (monitor_.stop_reason()) return std::nullopt;
    const auto root = relax(model_, monitor_.after(0.4), best_, monitor_);
    if (!improve(*root) || !solve_exactly(large_exact_model, 1)) return exact_proof;
    return std::nullopt;
  }

 private:
  /// Returns false if there is no plan.
  bool improve(multilayer::Relaxation& root) {
    if (monitor_.stop_reason()) return true;
    const Guide guide(model_, root.proof().prices);
    Matrix<double> fractions(model_.nodes(), model_.nodes());
    for (const kernels::PairUse& use : root.pairs()) fractions.cells()[use.pair] = use.lightpaths;
    const Prospects prospects(std::move(fractions));
    for (optim::Rounds rounds(monitor_); rounds.goes_on();) {
      monitor_.enter_phase("plans");
      const double before = best_.cost();
      // Rounding says little about packing whole demands, and a long annealing forgets its start.
      Solution start = (rounds.index() == 0 && model_.pools) || !best_.solution
                           ? round_relaxation(root, guide)
                           : Solution();
      if (best_.solution) start = *best_.solution;
      if (best_.solution && !model_.pools && !model_.bidirectional &&
          !model_.has_free_lightpaths()) {
        const double began = monitor_.spent();
        start = anneal_in_kernel(root.proof().prices, guide, rounds.effort());
        const double until = std::lerp(began, monitor_.spent(), 1 / kernel_share);
        anneal(model_, guide, prospects, start, rounds.effort(), after_warmth, until, random_,
               best_, monitor_);
      } else {
        anneal(model_, guide, prospects, start, rounds.effort(), 1,
               monitor_.after(routes_by_lp(model_) ? 0.95 : 1), random_, best_, monitor_);
      }
      if (best_.cost() < before) polish(*best_.solution);
      if (rounds.index() == 1 && !solve_exactly(small_exact_model, 0.7)) return false;
      rounds.end_round(best_.cost() < before * (1 - monitor_.gap_target()));
    }
    return true;
  }

  Solution round_relaxation(multilayer::Relaxation& relaxation, const Guide& guide) {
    Editor editor(model_, guide, nullptr, Random(random_.bits()), monitor_);
    multilayer::PairSet open(model_.pairs(), true);
    const double until = monitor_.after(0.2);
    for (int fill = 0, missing = 1; fill < 3 && missing > 0 && monitor_.next_iteration(); ++fill) {
      std::vector<OpticalPath> paths;
      for (const Arcs& route : editor.design.solution().lightpaths) paths.push_back({route});
      relaxation.lay(paths, open);
      for (int round = 0; round < 3; ++round) {
        relaxation.price();
        relaxation.improve();
      }
      missing = 0;
      for (const int pair :
           dive(model_, relaxation, std::lerp(monitor_.spent(), until, 0.7), random_, monitor_)) {
        int attempts = 8;
        while (attempts > 0 &&
               editor.open(pair / model_.nodes(), pair % model_.nodes(), 0) == Design::none)
          --attempts;
        if (attempts == 0) open[pair] = false;
        missing += attempts == 0 ? 1 : 0;
      }
    }
    editor.clear();
    if (routes_by_lp(model_)) {
      if (auto routed = route_by_lp(model_, editor.design.solution(), monitor_)) {
        best_.offer(*routed);
        return std::move(*routed);
      }
    }
    editor.route_waiting({.thrift = 1, .reluctance = 1});
    editor.design.close_all_idle();
    Solution solution = editor.design.solution();
    best_.offer(solution);
    return solution;
  }

  Solution anneal_in_kernel(multilayer::Multipliers prices, const Guide& guide, double effort) {
    const Solution& start = *best_.solution;
    kernels::FlowPlan plan{{}, 8, std::vector<int>(model_.active.size()), {}};
    for (const Arcs& route : start.lightpaths) plan.pair.push_back(model_.pair_of({route}));
    std::vector<const Ride*> ride_of(model_.traffic.size());
    for (const Ride& ride : start.rides) {
      ride_of[ride.demand] = &ride;
      plan.stride = std::max(plan.stride, static_cast<int>(ride.lightpaths.size()));
    }
    plan.ridden.resize(plan.hops.size() * plan.stride);
    for (int flow = 0; flow < std::ssize(plan.hops); ++flow) {
      const std::vector<int>& chain = ride_of[model_.active[flow]]->lightpaths;
      plan.hops[flow] = static_cast<int>(chain.size());
      std::ranges::copy(chain, &plan.ridden[flow * plan.stride]);
    }
    // The kernel keeps to the ports itself.
    std::ranges::fill(prices.transmitter, 0);
    std::ranges::fill(prices.receiver, 0);
    plan = anneal_flows(model_, Guide(model_, prices).charge, plan, kernel_sweeps * effort,
                        monitor_.after(kernel_share), random_, monitor_);

    Editor editor(model_, guide, nullptr, Random(random_.bits()), monitor_);
    std::vector<std::optional<int>> trunk_of(plan.pair.size());
    for (int flow = 0; flow < std::ssize(plan.hops); ++flow) {
      Chain chain;
      for (const int id : std::span(plan.ridden).subspan(flow * plan.stride, plan.hops[flow])) {
        if (!trunk_of[id])
          trunk_of[id] =
              editor.open(plan.pair[id] / model_.nodes(), plan.pair[id] % model_.nodes(), 0);
        chain.push_back(*trunk_of[id]);
      }
      if (std::ranges::count(chain, Design::none) == 0)
        editor.design.carry(model_.active[flow], 1, chain);
    }
    editor.clear();
    editor.route_waiting({.thrift = 1, .reluctance = 1});
    editor.design.close_all_idle();
    Solution solution = editor.design.solution();
    best_.offer(solution);
    return solution;
  }

  void polish(const Solution& solution) {
    if (!routes_by_lp(model_) || monitor_.stop_reason()) return;
    if (const std::optional<Solution> routed = route_by_lp(model_, solution, monitor_)) {
      best_.offer(*routed);
    }
  }

  bool solve_exactly(std::size_t most_columns, double time_share) {
    if (monitor_.stop_reason()) return true;
    if (best_.solution && !monitor_.repeatable()) {
      const double affordable =
          exact_columns_a_second * std::clamp(monitor_.seconds_left(), 0.5, 100.0);
      most_columns = std::min(most_columns, static_cast<std::size_t>(affordable));
    }
    const std::optional<ExactModel> exact =
        ExactModel::build(model_, {.most_columns = most_columns});
    if (!exact || !monitor_.next_iteration()) return true;
    monitor_.enter_phase("exact");
    monitor_.report();
    const ExactResult result =
        exact->solve(best_.solution ? &*best_.solution : nullptr,
                     {.time_share = time_share, .gap = monitor_.gap_target() / 2}, monitor_);
    if (result.solution) best_.offer(*result.solution);
    monitor_.offer_bound(result.bound);
    return result.bound != unlimited;
  }

  const Model& model_;
  Incumbent& best_;
  optim::Monitor& monitor_;
  Random random_;
};

}  // namespace

Method automatic_method(const Model& model, const Solution* start) {
  return [&model, start](Incumbent& best, optim::Monitor& monitor) {
    return AutomaticMethod(model, best, monitor).run(start);
  };
}

}  // namespace lambdaplan::carriage
