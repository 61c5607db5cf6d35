// The linked bound, then rounds of diving and annealing with ever more effort, and for a small
// instance the exact model.
#include <algorithm>

#include "carriage/exact_model.hpp"
#include "carriage/obstacles.hpp"
#include "carriage/search.hpp"
#include "carriage/solve.hpp"
#include "carriage/split_routing.hpp"
#include "linked/dive.hpp"
#include "optim/rounds.hpp"

namespace lambdaplan::carriage {
namespace {

/// The exact model is tried at once up to the first size, and when the search stalls up to the
/// second.
constexpr std::size_t small_exact_model = 5000;
constexpr std::size_t large_exact_model = 60'000;
/// HiGHS cannot be interrupted in its first steps, so a short run gives it only a small model.
constexpr double exact_columns_a_second = 1500;

class AutomaticMethod {
 public:
  AutomaticMethod(const Model& model, Incumbent& best, optim::Monitor& monitor)
      : model_(model), best_(best), monitor_(monitor), random_(monitor.seed()) {}

  std::optional<std::string> run(const Solution* start) {
    monitor_.enter_phase("plans");
    if (start != nullptr) best_.offer(*start);
    const Solution greedy = plan_greedily(model_, monitor_);
    best_.offer(greedy);
    if (!best_.solution && !monitor_.stop_reason()) {
      const linked::Prospects nowhere(Matrix<double>(model_.nodes(), model_.nodes()));
      anneal(model_, Guide(model_), nowhere, greedy, 0.25, monitor_.after(0.1), random_, best_,
             monitor_);
    }
    if (!best_.solution && !monitor_.stop_reason()) {
      monitor_.enter_phase("room");
      if (auto proof = global_obstacle(model_, monitor_.after(0.15), monitor_)) return proof;
    }
    if (monitor_.stop_reason()) return std::nullopt;
    const Relaxation root(model_, monitor_.after(0.25), monitor_);
    if (!improve(root.master) || !solve_exactly(large_exact_model, 1)) return exact_proof;
    return std::nullopt;
  }

 private:
  /// Returns false if there is no plan.
  bool improve(const linked::Master& root) {
    const Guide guide(model_, root.prices);
    const linked::Prospects prospects(root);
    for (optim::Rounds rounds(monitor_); rounds.goes_on();) {
      monitor_.enter_phase("plans");
      const double before = best_.cost();
      // Rounding says little about packing whole demands, and a long annealing forgets its start.
      Solution start = (rounds.index() == 0 && model_.pools) || !best_.solution
                           ? round_relaxation(root, guide)
                           : Solution();
      if (best_.solution) start = *best_.solution;
      const double polish_share = routes_by_lp(model_) ? 0.05 : 0;
      anneal(model_, guide, prospects, start, rounds.effort(), monitor_.after(1 - polish_share),
             random_, best_, monitor_);
      if (best_.cost() < before) polish(*best_.solution);
      if (rounds.index() == 1 && !solve_exactly(small_exact_model, 0.7)) return false;
      rounds.end_round(best_.cost() < before * (1 - monitor_.gap_target()));
    }
    return true;
  }

  Solution round_relaxation(linked::Master master, const Guide& guide) {
    Editor editor(model_, guide, nullptr, Random(random_.bits()));
    const auto light = [&](int source, int target, int lit) {
      constexpr int attempts = 8;
      for (int attempt = 0; attempt < attempts && editor.design.parallel(source, target) <= lit;
           ++attempt) {
        editor.open(source, target, 0);
      }
      return editor.design.parallel(source, target) > lit;
    };
    dive(master, light, random_, 0, monitor_.after(0.2), monitor_);
    editor.clear();
    if (routes_by_lp(model_)) {
      if (auto routed = route_by_lp(model_, editor.design.solution(), monitor_)) {
        best_.offer(*routed);
        return std::move(*routed);
      }
    }
    editor.route_waiting({.thrift = 1, .reluctance = 1}, monitor_);
    editor.close_all_idle();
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
