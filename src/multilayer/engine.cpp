#include "multilayer/engine.hpp"

#include <algorithm>
#include <cmath>

#include "multilayer/first_plans.hpp"
#include "multilayer/flow_annealing.hpp"
#include "multilayer/hop_annealing.hpp"
#include "multilayer/infeasibility.hpp"
#include "multilayer/knapsack_bound.hpp"
#include "multilayer/parallel_search.hpp"
#include "multilayer/rounding.hpp"
#include "multilayer/split_routing.hpp"
#include "optim/rounds.hpp"

namespace lambdaplan::multilayer {
namespace {

/// A share is of what is left of the run.
constexpr struct Parameters {
  /// Hubs are tried if greed rejects this much traffic as too thin for lightpaths of its own.
  double much_rejected = 0.1;
  /// Demands times node pairs, up to which groom tries a first plan that shares lightpaths.
  double most_sharing_work = 2e8;
  double first_search_share = 0.1;
  double infeasibility_share = 0.15;
  /// A bound on a cost starts far lower, and must settle further, than one on a profit.
  double profit_bound_share = 0.3;
  double cost_bound_share = 0.4;
  double knapsack_share = 0.4;
  double rough_tolerance = 2e-3;
  double profit_tolerance = 5e-5;
  double cost_tolerance = 2e-5;
  /// Among slivers, all links take so many times as long as the direct ones before they gain
  /// anything.
  double slowness_of_slivers = 10;
  /// The exact model is tried early up to the first size, and when annealing stalls up to the
  /// second.
  std::size_t small_exact_model = 6000;
  std::size_t large_exact_model = 60'000;
  /// HiGHS cannot be interrupted in its first steps, so a short run gives it only a small model.
  double exact_columns_a_second = 1500;
  double exact_share = 0.7;
  double hop_share = 0.4;
  double parts_share = 0.5;
  double first_sweeps = 300;
  /// The rest of a round is for the host's moves, which also change routes and several flows at
  /// once.
  double kernel_share = 0.75;
  double warmth_after_kernel = 0.4;
} parameters;

class Engine {
 public:
  Engine(const Layer& layer, const Start& start, const ExactSolver& exact, Incumbent& best,
         optim::Monitor& monitor)
      : layer_(layer),
        start_(start),
        exact_(exact),
        best_(best),
        monitor_(monitor),
        random_(monitor.seed()) {}

  std::optional<std::string> run() {
    best_.offer(start_.plan);
    layer_.carries_all ? find_first_plan() : plan_for_profit();
    if (std::optional<std::string> proof = prove_infeasible()) return proof;
    if (monitor_.stop_reason()) return std::nullopt;
    relax();
    if (monitor_.stop_reason()) return std::nullopt;
    const ReducedCosts costs(layer_, best_.proof.prices);
    Rounding rounding(layer_, *relaxation_, costs, is_tight_, best_, random_, monitor_);
    if (layer_.carries_all) return lower_cost(rounding, costs);
    layer_.quota ? meet_quota(rounding, costs) : raise_profit(rounding, 1);
    return std::nullopt;
  }

 private:
  void raise_profit(Rounding& rounding, double share) {
    monitor_.enter_phase("plans");
    rounding.construct(paths_of(start_.plan), whole_pairs_);
    solve_exactly(parameters.small_exact_model, parameters.exact_share);
    rounding.improve(monitor_.after(share));
  }

  /// Parts gain little where the relaxation is mostly slivers, so annealing then gets their time.
  void meet_quota(Rounding& rounding, const ReducedCosts& costs) {
    const FractionalSolution fractional = fractional_solution();
    raise_profit(rounding, whole_pairs_ ? 0 : parameters.parts_share);
    for (optim::Rounds rounds(monitor_); rounds.goes_on();) {
      const Solution start = best_.fullest();
      const double before = *cost_of(layer_, start);
      anneal(layer_, costs, fractional, start, rounds.effort(), 1, 1, random_, best_, monitor_);
      rounds.end_round(relative_gap(before, *cost_of(layer_, best_.fullest())) >
                       monitor_.gap_target());
    }
  }

  std::optional<std::string> lower_cost(Rounding& rounding, const ReducedCosts& costs) {
    const FractionalSolution fractional = fractional_solution();
    if (suits_knapsack_bound(layer_)) {
      bound_by_knapsacks(layer_, fractional, monitor_.after(parameters.knapsack_share), best_,
                         monitor_);
    }
    monitor_.enter_phase("plans");
    const bool is_thin = suits_hop_annealing(layer_, fractional);
    if (is_thin) {
      best_.offer(anneal_hops(layer_, best_.proof.prices, monitor_.after(parameters.hop_share),
                              random_, monitor_));
    }
    if (anneal_in_rounds(rounding, costs, fractional, is_thin ? 1 : 0) &&
        solve_exactly(parameters.large_exact_model, 1))
      return std::nullopt;
    return exact_proof;
  }

  /// Only where the first steps have found no plan.
  std::optional<std::string> prove_infeasible() {
    if (best_.solution || monitor_.stop_reason()) return std::nullopt;
    monitor_.enter_phase("room");
    return global_infeasibility(layer_, monitor_.after(parameters.infeasibility_share), monitor_);
  }

  FractionalSolution fractional_solution() {
    Matrix<double> counts(layer_.nodes(), layer_.nodes());
    for (const kernels::PairUse& use : relaxation_->pairs())
      counts.cells()[use.pair] = use.lightpaths;
    return FractionalSolution(std::move(counts));
  }

  [[nodiscard]] Multipliers first_prices() const {
    return start_.prices.value_or(Multipliers(layer_, layer_.planes.count));
  }

  void find_first_plan() {
    best_.offer(plan_along_fibres(layer_, monitor_));
    if (best_.solution) return;
    const Solution greedy = plan_greedily(layer_, monitor_);
    if (best_.offer(greedy)) return;
    const FractionalSolution nowhere(Matrix<double>(layer_.nodes(), layer_.nodes()));
    anneal(layer_, ReducedCosts(layer_), nowhere, greedy, 0.25, 1,
           monitor_.after(parameters.first_search_share), random_, best_, monitor_);
  }

  /// Returns the share of the traffic that it rejects as too thin.
  double offer_improved(const Solution& start, const ReducedCosts& costs) {
    Editor editor(layer_, costs, nullptr, Random(monitor_.seed()), monitor_);
    editor.design.load(start);
    improve_greedily(editor, monitor_);
    best_.offer(editor.design);
    return thin_rejected_share(editor);
  }

  void plan_for_profit() {
    monitor_.keep_time();
    const ReducedCosts costs(layer_, first_prices());
    const bool can_share =
        static_cast<double>(layer_.active.size()) * layer_.pairs() <= parameters.most_sharing_work;
    if (layer_.quota) {
      offer_skeleton(layer_, best_, random_, monitor_);
      if (can_share) best_.offer(plan_greedily(layer_, monitor_));
      offer_improved(best_.fullest(), costs);
      return;
    }
    const double thin_share = offer_improved(start_.plan, costs);
    if (monitor_.expired() || monitor_.gap_closed()) return;
    if (thin_share > parameters.much_rejected) offer_skeleton(layer_, best_, random_, monitor_);
    // That greed gives each demand lightpaths of its own, which may use up the fibres.
    if (layer_.has_free_lightpaths() && can_share)
      offer_improved(plan_greedily(layer_, monitor_), costs);
  }

  /// The links of direct lightpaths come first, since they give most of the bound in little time.
  void relax() {
    monitor_.enter_phase("bound");
    relaxation_.emplace(layer_, layer_.planes, first_prices(), monitor_);
    const double began = monitor_.spent();
    const double until = monitor_.after(layer_.carries_all ? parameters.cost_bound_share
                                                           : parameters.profit_bound_share);
    converge(*relaxation_, {.links_all = false}, parameters.rough_tolerance, (began + until) / 2,
             best_);
    double balance = 0;
    PairSet is_whole(layer_.pairs());
    for (const kernels::PairUse& use : relaxation_->pairs()) {
      is_whole[use.pair] = use.lightpaths >= 0.5;
      balance += is_whole[use.pair] ? use.lightpaths : -use.lightpaths;
    }
    if (balance < 0 && !layer_.carries_all) whole_pairs_ = std::move(is_whole);
    is_tight_ = !whole_pairs_ ||
                parameters.slowness_of_slivers * (monitor_.spent() - began) < until - began;
    if (is_tight_)
      converge(*relaxation_, {},
               layer_.carries_all ? parameters.cost_tolerance : parameters.profit_tolerance, until,
               best_);
  }

  /// Each round has more effort than the last. Returns false if there is no plan.
  bool anneal_in_rounds(Rounding& rounding, const ReducedCosts& costs,
                        const FractionalSolution& fractional, int round_to_dive) {
    for (optim::Rounds rounds(monitor_); rounds.goes_on();) {
      monitor_.enter_phase("plans");
      const double before = best_.cost();
      const bool dives =
          !best_.solution || (rounds.index() == round_to_dive && !suits_flow_annealing(layer_));
      const Solution dived = dives ? rounding.dive_once() : Solution();
      anneal_from(best_.solution.value_or(dived), costs, fractional, rounds.effort());
      if (best_.cost() < before && routes_by_lp(layer_) && !monitor_.stop_reason()) {
        if (const auto routed = route_by_lp(layer_, *best_.solution, monitor_))
          best_.offer(*routed);
      }
      if (rounds.index() == 1 &&
          !solve_exactly(parameters.small_exact_model, parameters.exact_share))
        return false;
      rounds.end_round(best_.cost() < before * (1 - monitor_.gap_target()));
    }
    return true;
  }

  void anneal_from(const Solution& start, const ReducedCosts& costs,
                   const FractionalSolution& fractional, double effort) {
    if (!best_.solution || !suits_flow_annealing(layer_)) {
      return anneal(layer_, costs, fractional, start, effort, 1,
                    monitor_.after(routes_by_lp(layer_) ? 0.95 : 1), random_, best_, monitor_);
    }
    const double began = monitor_.spent();
    Editor editor(layer_, costs, nullptr, Random(random_.bits()), monitor_);
    anneal_flows(start, best_.proof.prices, parameters.first_sweeps * effort,
                 monitor_.after(parameters.kernel_share), editor, monitor_);
    editor.route_waiting({.thrift = 1, .reluctance = 1});
    best_.offer(editor.design);
    const double until = std::lerp(began, monitor_.spent(), 1 / parameters.kernel_share);
    anneal(layer_, costs, fractional, editor.design.solution(), effort,
           parameters.warmth_after_kernel, until, random_, best_, monitor_);
  }

  /// Returns false if it proves that there is no plan.
  bool solve_exactly(std::size_t most_columns, double time_share) {
    if (monitor_.stop_reason()) return true;
    if (best_.solution && !monitor_.repeatable()) {
      const double affordable =
          parameters.exact_columns_a_second * std::clamp(monitor_.seconds_left(), 0.5, 100.0);
      most_columns = std::min(most_columns, static_cast<std::size_t>(affordable));
    }
    const std::optional<ExactResult> result =
        exact_(best_.solution ? &*best_.solution : nullptr, most_columns,
               {.time_share = time_share, .gap = monitor_.gap_target() / 2}, monitor_);
    if (!result) return true;
    if (result->solution) best_.offer(*result->solution);
    monitor_.offer_bound(result->bound);
    return best_.solution || result->bound != unlimited;
  }

  const Layer& layer_;
  const Start& start_;
  const ExactSolver& exact_;
  Incumbent& best_;
  optim::Monitor& monitor_;
  Random random_;
  std::optional<Relaxation> relaxation_;
  /// If the relaxation is mostly slivers: the pairs that it lights at least by half.
  std::optional<PairSet> whole_pairs_;
  /// Whether it got all its links.
  bool is_tight_ = true;
};

}  // namespace

ExactSolver exact_solver(const Layer& layer) {
  return
      [&layer](const Solution* start, std::size_t most_columns, const optim::LinearLimits& limits,
               optim::Monitor& monitor) -> std::optional<ExactResult> {
        const std::optional<ExactModel> exact =
            ExactModel::build(layer, {.most_columns = most_columns});
        if (!exact || !monitor.next_iteration()) return std::nullopt;
        monitor.enter_phase("exact");
        monitor.report();
        return exact->solve(start, limits, monitor);
      };
}

Method automatic_method(const Layer& layer, Start start, ExactSolver exact) {
  return [&layer, start = std::move(start), exact = std::move(exact)](Incumbent& best,
                                                                      optim::Monitor& monitor) {
    return Engine(layer, start, exact, best, monitor).run();
  };
}

}  // namespace lambdaplan::multilayer
