// The best method there is: the linked bound, then rounds of diving, packing and annealing with
// ever more effort, and for a small instance the exact model.
#include <algorithm>

#include "groom/exact_model.hpp"
#include "groom/hubs.hpp"
#include "groom/methods.hpp"
#include "groom/packer.hpp"
#include "groom/repair.hpp"
#include "groom/search.hpp"
#include "linked/converge.hpp"
#include "linked/dive.hpp"
#include "optim/lightpath_pricer.hpp"
#include "optim/linear_solver.hpp"
#include "optim/rounds.hpp"

namespace lambdaplan::groom {
namespace {

constexpr double bound_share = 0.35;
constexpr double most_exact_columns = 6000;

class AutomaticMethod {
 public:
  AutomaticMethod(const Data& data, const Start& start, Incumbent& best, optim::Monitor& monitor)
      : data_(data),
        best_(best),
        monitor_(monitor),
        planes_(optim::affordable_planes(data.fibres)),
        proven_(start.prices ? from_prices(data, planes_, *start.prices)
                             : Multipliers(data, planes_.count)) {}

  Prices run(const Design& start) {
    plan_greedily(start);
    if (!monitor_.stop_reason()) {
      linked::Master root(data_, planes_, proven_);
      tighten_bound(root);
      if (!monitor_.stop_reason()) improve(root);
    }
    return to_prices(data_, planes_, proven_);
  }

 private:
  void plan_greedily(const Design& start) {
    const Guide guide(data_, planes_, proven_);
    Editor editor(data_, guide, start, Random(monitor_.seed()));
    improve_greedily(editor, monitor_);
    best_.offer(editor.design);
    if (monitor_.expired() || !rejects_most(editor.design)) return;
    light_wanted(editor, lightpaths_over_hubs(data_, guide), monitor_);
    route_at_any_profit(editor, monitor_);
    best_.offer(editor.design);
    improve_greedily(editor, monitor_);
    best_.offer(editor.design);
  }

  [[nodiscard]] bool rejects_most(const Design& design) const {
    double balance = 0;
    for (int index = 0; index < std::ssize(data_.flows); ++index) {
      balance +=
          data_.flows[index].size * (2.0 * design.rejected(index) - data_.flows[index].count);
    }
    return balance > 0;
  }

  void tighten_bound(linked::Master& root) {
    monitor_.enter_phase("bound");
    converge(root, bound_share, monitor_, [&](double bound) {
      if (monitor_.offer_bound(bound)) proven_ = root.prices;
    });
  }

  void improve(const linked::Master& root) {
    const Guide guide(data_, planes_, root.prices);
    const Prospects prospects(root);
    for (optim::Rounds rounds(monitor_); rounds.goes_on();) {
      const double before = best_.profit();
      const auto stream = Random(monitor_.seed(), rounds.index());
      round_relaxation(root, guide, rounds.effort(), stream);
      anneal(guide, prospects, rounds.effort(), stream);
      if (rounds.index() == 0) solve_exactly();
      rounds.end_round(best_.profit() - before > monitor_.gap_target() * before);
    }
  }

  void round_relaxation(linked::Master master, const Guide& guide, double effort, Random random) {
    if (monitor_.stop_reason()) return;
    monitor_.enter_phase("plans");
    Editor editor(data_, guide, Design(data_), random);
    const auto most_moves = static_cast<int>(std::min(250 * effort, 4000.0));
    const auto light = [&](int source, int target, int /*lit*/) {
      const bool opened = editor.design.can_light(source, target) &&
                          editor.open(source, target, most_moves, 0) != Design::none;
      editor.design.forget();
      return opened;
    };
    constexpr int rounds_for_packing = 6;
    dive(master, light, editor.random, rounds_for_packing, monitor_.after(0.3), monitor_);
    if (monitor_.expired()) return;
    Packer packer(data_, editor.design, master.prices.bandwidth, random);
    // Packing gains the most on a large plan, and annealing on a small one.
    packer.anneal(effort,
                  monitor_.after(std::clamp(static_cast<double>(editor.design.lit().size()) / 2000,
                                            0.15, 0.7)),
                  monitor_);
    packer.load(editor);
    improve_greedily(editor, monitor_);
    best_.offer(editor.design);
  }

  void anneal(const Guide& guide, const Prospects& prospects, double effort, Random random) {
    if (monitor_.stop_reason()) return;
    Search(data_, guide, prospects, design_of(data_, best_.plan), random, monitor_)
        .anneal(effort, best_);
  }

  void solve_exactly() {
    if (monitor_.stop_reason()) return;
    ExactModel exact(data_);
    if (exact.columns() > most_exact_columns || !monitor_.next_iteration()) return;
    monitor_.enter_phase("exact");
    monitor_.report();
    optim::LinearModel model = exact.build();
    for (double& cost : model.cost) {
      cost /= data_.money_scale / 100;  // Suits the solver's tolerances.
    }
    const optim::LinearResult result = optim::LinearSolver(model).solve(
        monitor_, {.time_share = 0.7, .gap = monitor_.gap_target() / 2});
    if (!result.values.empty()) best_.offer(exact.design(result.values));
    monitor_.offer_bound(result.bound * data_.money_scale / 100);
  }

  const Data& data_;
  Incumbent& best_;
  optim::Monitor& monitor_;
  Planes planes_;
  Multipliers proven_;
};

}  // namespace

Prices solve_automatically(const Data& data, const Start& start, Incumbent& best,
                           optim::Monitor& monitor) {
  return AutomaticMethod(data, start, best, monitor).run(start.design);
}

}  // namespace lambdaplan::groom
