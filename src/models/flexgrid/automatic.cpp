// The best method there is. In rounds of growing effort it tightens the relaxation, negotiates a
// plan at its prices, and gives a small instance to the exact model.
#include "models/flexgrid/automatic.hpp"

#include "models/flexgrid/diagnosis.hpp"
#include "models/flexgrid/ejection.hpp"
#include "models/flexgrid/exact_model.hpp"
#include "models/flexgrid/first_fit.hpp"
#include "models/flexgrid/negotiator.hpp"
#include "optim/milp.hpp"
#include "optim/rounds.hpp"

namespace lambdaplan::flexgrid {
namespace {

constexpr struct AutomaticParameters {
  double pricing_rounds_in_a_unit = 10;
  /// Of the time that is left.
  double most_for_the_bound = 0.25;
  double most_for_the_shortfall = 0.1;
  /// Rechecking a certificate takes about as long as so many rounds of pricing.
  double pricings_to_verify = 3;
  double most_for_filling = 0.25;
  /// The bound is left alone once it could gain only this share of the gap.
  double settled_share = 0.02;
  /// Of the run. The rest is for filling gaps, and for saying why services are blocked.
  double end_of_negotiation = 0.96;
  /// Beyond this HiGHS seldom gains anything in a minute.
  std::size_t most_exact_columns = 40'000;
  double exact_nodes_in_a_unit = 200;
} automatic_parameters;

/// The relaxation of a network in which only blocking costs anything, which bounds the shortfall.
class ShortfallBound {
 public:
  ShortfallBound(const Data& data, Incumbent& best, optim::Monitor& monitor)
      : data_(without_costs(data, best.weights())),
        router_(data_, Metric::cost, monitor),
        relaxation_(
            data_, without_costs(best.design()),
            [&best](const Proof& proof) { best.offer_shortfall_proof(proof); }, router_, monitor) {}

  Relaxation& relaxation() { return relaxation_; }

 private:
  static Data without_costs(Data data, const std::vector<double>& weights) {
    for (Mode& mode : data.modes) mode.cost = 0;
    for (std::vector<Mix>& menu : data.menus) {
      for (Mix& mix : menu) mix.cost = 0;
    }
    std::ranges::fill(data.channel_cost, 0);
    std::ranges::fill(data.slot_cost, 0);
    for (std::size_t index = 0; index < weights.size(); ++index) {
      data.services[index].blocking_cost = weights[index];
      data.services[index].comes_first = false;
    }
    data.typical_cost = typical_cost_of(data);
    return data;
  }

  static Design without_costs(Design design) {
    for (Candidate& candidate : design) {
      for (EquippedRoute& route : candidate.routes) route.cost = 0;
    }
    return design;
  }

  Data data_;
  Router router_;
  Relaxation relaxation_;
};

class AutomaticMethod {
 public:
  AutomaticMethod(const Data& data, Incumbent& best, optim::Monitor& monitor)
      : data_(data),
        best_(best),
        monitor_(monitor),
        router_(data, Metric::cost, monitor),
        relaxation_(
            data, best.design(), [&best](const Proof& proof) { best.offer_cost_proof(proof); },
            router_, monitor),
        negotiator_(data, router_, best, monitor) {}

  std::optional<std::string> run() {
    for (optim::Rounds rounds(monitor_); rounds.goes_on();) {
      const std::array before = gaps();
      tighten(relaxation_, rounds.effort(), automatic_parameters.most_for_the_bound);
      if (auto why = infeasibility(data_, relaxation_)) return why;
      bound_shortfall(rounds.effort());
      negotiate(rounds.effort());
      if (rounds.index() == 1 && !monitor_.stop_reason())
        exact_ = ExactModel::of(data_, automatic_parameters.most_exact_columns);
      if (!solve_exactly(rounds.effort())) return "the exact model has no solution";
      rounds.end_round(!std::ranges::equal(gaps(), before, [&](double gap, double earlier) {
        return gap >= earlier - monitor_.gap_target() / 10;
      }));
    }
    return std::nullopt;
  }

 private:
  /// In what is carried, and in the cost.
  [[nodiscard]] std::array<double, 2> gaps() const {
    const Priorities priorities = best_.priorities();
    return {priorities.carried.gap(), best_.cost() != unlimited ? priorities.cost.gap() : 1};
  }

  void tighten(Relaxation& relaxation, double effort, double share_of_the_time) {
    monitor_.enter_phase("bound");
    const double until = monitor_.after(share_of_the_time);
    const double rounds = automatic_parameters.pricing_rounds_in_a_unit * effort;
    const double share =
        automatic_parameters.settled_share * std::min(std::ranges::max(gaps()), 0.05);
    for (int round = 0; round < rounds && !relaxation.is_within(share) &&
                        monitor_.spent() < until && monitor_.next_iteration();
         ++round) {
      relaxation.improve();
      relaxation.price();
    }
  }

  /// Only where even fractional routes leave traffic out is there anything to prove.
  void bound_shortfall(double effort) {
    const double fractional = relaxation_.shortfall(best_.weights());
    if (!best_.may_carry_more() || fractional < 1e-3 * best_.shortfall() || monitor_.stop_reason())
      return;
    if (!shortfall_) shortfall_.emplace(data_, best_, monitor_);
    tighten(shortfall_->relaxation(), effort, automatic_parameters.most_for_the_shortfall);
  }

  void negotiate(double effort) {
    monitor_.enter_phase("negotiate");
    if (monitor_.stop_reason()) return;
    // One that lacks a service may be far cheaper than the best, so it is the one to complete.
    Design design =
        negotiator_.negotiate(relaxation_, effort, automatic_parameters.end_of_negotiation);
    if (monitor_.gap_closed()) return;
    const std::vector<double>& prices = relaxation_.proof().prices;
    design = fill_in(data_, std::move(design), prices, 1, best_, monitor_);
    make_room(data_, design, prices, best_, monitor_);
  }

  /// False if it proves that there is no plan.
  bool solve_exactly(double effort) {
    if (!exact_ || monitor_.stop_reason()) return true;
    monitor_.enter_phase("exact");
    monitor_.next_iteration();
    const auto solve = [&](const optim::LinearModel& program, double known, double share,
                           double gap) {
      const optim::LinearResult result = optim::solve_milp(
          program, {known != unlimited ? std::optional(known) : std::nullopt}, monitor_,
          {.time_share = share,
           .nodes = as_count(automatic_parameters.exact_nodes_in_a_unit * effort),
           .gap = gap});
      if (!result.values.empty()) best_.offer(exact_->design(result.values));
      return result.infeasible() ? std::nullopt : std::optional(result.bound);
    };
    if (best_.may_carry_more()) {
      best_.offer_least_shortfall(
          solve(exact_->shortfall_program(best_.weights()), best_.shortfall(), 0.5, 0).value_or(0));
    }
    const std::optional<double> least_cost =
        solve(exact_->cost_program(best_.weights(), best_.shortfall()), best_.cost(), 0.7,
              monitor_.gap_target() / 2);
    best_.offer_least_cost(least_cost.value_or(0));
    // With a clock, a second attempt would have less time than the first.
    if (!monitor_.repeatable()) exact_.reset();
    return least_cost || monitor_.objective();
  }

  const Data& data_;
  Incumbent& best_;
  optim::Monitor& monitor_;
  Router router_;
  Relaxation relaxation_;
  Negotiator negotiator_;
  std::optional<ExactModel> exact_;
  std::optional<ShortfallBound> shortfall_;
};

}  // namespace

std::optional<std::string> solve_automatically(const Data& data, const Options& options,
                                               Incumbent& best, optim::Monitor& monitor) {
  fill_in(data, best.design(), {}, monitor.after(automatic_parameters.most_for_filling), best,
          monitor);
  const double began = monitor.seconds();
  AutomaticMethod method(data, best, monitor);
  if (options.certificate && !monitor.repeatable())
    monitor.reserve(automatic_parameters.pricings_to_verify * (monitor.seconds() - began));
  return method.run();
}

}  // namespace lambdaplan::flexgrid
