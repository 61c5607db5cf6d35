// The best method there is. In rounds of growing effort it tightens the relaxation, negotiates a
// plan at its prices, and gives a small instance to the exact model.
#include "models/flexgrid/automatic.hpp"

#include "models/flexgrid/diagnosis.hpp"
#include "models/flexgrid/exact_model.hpp"
#include "models/flexgrid/first_fit.hpp"
#include "models/flexgrid/negotiator.hpp"
#include "optim/linear_solver.hpp"
#include "optim/rounds.hpp"

namespace lambdaplan::flexgrid {
namespace {

constexpr struct AutomaticParameters {
  double pricing_rounds_in_a_unit = 10;
  /// Of the time that is left.
  double most_for_the_bound = 0.25;
  double most_for_filling = 0.25;
  /// The bound is left alone once it could gain only this share of the gap.
  double settled_share = 0.02;
  /// Of the run. The rest is for filling gaps, and for saying why services are blocked.
  double end_of_negotiation = 0.96;
  /// Beyond this HiGHS seldom gains anything in a minute.
  std::size_t most_exact_columns = 40'000;
  double exact_nodes_in_a_unit = 200;
} automatic_parameters;

class AutomaticMethod {
 public:
  AutomaticMethod(const Data& data, Incumbent& best, Proof& proof, optim::Monitor& monitor)
      : data_(data),
        best_(best),
        proof_(proof),
        monitor_(monitor),
        router_(data, Metric::cost, monitor),
        relaxation_(data, best.design(), proof, router_, monitor),
        negotiator_(data, router_, best, monitor),
        exact_(ExactModel::of(data, automatic_parameters.most_exact_columns)) {}

  std::optional<std::string> run() {
    for (optim::Rounds rounds(monitor_); rounds.goes_on();) {
      const double gap_before = gap();
      tighten_bound(rounds.effort());
      if (auto why = infeasibility(data_, relaxation_, proof_)) return why;
      negotiate(rounds.effort());
      if (rounds.index() > 0 && !solve_exactly(rounds.effort()))
        return "the exact model has no solution";
      rounds.end_round(gap() < gap_before - monitor_.gap_target() / 10);
    }
    return std::nullopt;
  }

 private:
  [[nodiscard]] double gap() const {
    return monitor_.objective() ? relative_gap(*monitor_.objective(), *monitor_.bound()) : 1;
  }

  void tighten_bound(double effort) {
    monitor_.enter_phase("bound");
    const double until = monitor_.after(automatic_parameters.most_for_the_bound);
    const double rounds = automatic_parameters.pricing_rounds_in_a_unit * effort;
    const double share = automatic_parameters.settled_share * std::min(gap(), 0.05);
    for (int round = 0; round < rounds && !relaxation_.is_within(share) &&
                        monitor_.spent() < until && monitor_.next_iteration();
         ++round) {
      relaxation_.improve();
      relaxation_.price();
    }
  }

  void negotiate(double effort) {
    monitor_.enter_phase("negotiate");
    if (monitor_.stop_reason()) return;
    negotiator_.negotiate(relaxation_, proof_, effort, automatic_parameters.end_of_negotiation);
    if (!monitor_.gap_closed()) fill_in(data_, proof_.prices, 1, best_, monitor_);
  }

  /// False if it proves that there is no plan.
  bool solve_exactly(double effort) {
    if (!exact_ || monitor_.stop_reason()) return true;
    monitor_.enter_phase("exact");
    monitor_.next_iteration();
    optim::LinearModel program = exact_->program();
    for (double& cost : program.cost) cost /= data_.typical_cost;
    const optim::LinearResult result = optim::LinearSolver(program).solve(
        monitor_, {.time_share = 0.7,
                   .nodes = as_count(automatic_parameters.exact_nodes_in_a_unit * effort),
                   .gap = monitor_.gap_target() / 2});
    if (!result.values.empty()) best_.offer(exact_->design(result.values));
    if (!result.infeasible()) monitor_.offer_bound(result.bound * data_.typical_cost);
    // With a clock, a second attempt would have less time than the first.
    if (!monitor_.repeatable()) exact_.reset();
    return !result.infeasible() || monitor_.objective();
  }

  const Data& data_;
  Incumbent& best_;
  Proof& proof_;
  optim::Monitor& monitor_;
  Router router_;
  Relaxation relaxation_;
  Negotiator negotiator_;
  std::optional<ExactModel> exact_;
};

}  // namespace

std::optional<std::string> solve_automatically(const Data& data, Incumbent& best, Proof& proof,
                                               optim::Monitor& monitor) {
  fill_in(data, {}, monitor.after(automatic_parameters.most_for_filling), best, monitor);
  return AutomaticMethod(data, best, proof, monitor).run();
}

}  // namespace lambdaplan::flexgrid
