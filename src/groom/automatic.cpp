// The best method there is: first plans, the linked bound, then rounds of diving, packing and
// annealing with ever more effort, and for a small instance the exact model.
#include <algorithm>

#include "groom/exact_model.hpp"
#include "groom/first_plans.hpp"
#include "groom/methods.hpp"
#include "groom/packer.hpp"
#include "groom/premiums.hpp"
#include "groom/repair.hpp"
#include "groom/search.hpp"
#include "groom/stars.hpp"
#include "linked/converge.hpp"
#include "linked/dive.hpp"
#include "linked/pricer.hpp"
#include "optim/lightpath_pricer.hpp"
#include "optim/linear_solver.hpp"
#include "optim/rounds.hpp"

namespace lambdaplan::groom {
namespace {

constexpr double bound_share = 0.35;
/// Column generation takes about so many rounds to add much to stars and premiums.
constexpr int rounds_to_beat_stars = 30;
/// Thin flows earn so little that the usual heat would undo the packing of stars. Only a run with
/// time for more than these rounds could recover from it.
constexpr double polishing_warmth = 0.05;
constexpr int polishing_rounds = 4;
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
    const Guide guide(data_, planes_, proven_);
    if (is_thin(data_)) start_thin(guide);
    if (!monitor_.expired() && !monitor_.gap_closed()) {
      const double before = best_.profit();
      offer_greedy(data_, guide, start, best_, monitor_);
      stars_lead_ &= best_.profit() == before;
    }
    if (!monitor_.stop_reason()) {
      linked::Master root(data_, planes_, proven_);
      if (tighten_bound(root)) {
        improve(Guide(data_, planes_, root.prices), Prospects(root), &root);
      } else {
        improve(guide, Prospects(Matrix<double>(data_.nodes(), data_.nodes())), nullptr);
      }
    }
    return to_prices(data_, planes_, proven_);
  }

 private:
  /// Here the relaxation converges slowly, while stars and premiums come close to it at once.
  void start_thin(const Guide& guide) {
    std::optional<Design> stars = offer_stars(data_, guide, best_, monitor_);
    if (!monitor_.next_iteration()) return;
    linked::Master master(data_, planes_, proven_);
    charge_premiums(master, guide);
    offer_bound(linked::Pricer(master, monitor_).price(), master);
    if (stars && !monitor_.stop_reason()) {
      const double before = best_.profit();
      offer_packed(data_, guide, std::move(*stars), best_, monitor_);
      stars_lead_ = best_.profit() > before;
    }
  }

  void offer_bound(double bound, const linked::Master& master) {
    if (monitor_.offer_bound(bound)) proven_ = master.prices;
  }

  /// Says whether the master got far enough to guide the search.
  bool tighten_bound(linked::Master& root) {
    monitor_.enter_phase("bound");
    const auto offer = [&](double bound) { offer_bound(bound, root); };
    return converge(root, bound_share, monitor_, offer, stars_lead_ ? rounds_to_beat_stars : 0);
  }

  /// Dives from `root` in each round, if there is one.
  void improve(const Guide& guide, const Prospects& prospects, const linked::Master* root) {
    monitor_.enter_phase("plans");
    for (optim::Rounds rounds(monitor_); rounds.goes_on();) {
      const double before = best_.profit();
      const auto stream = Random(monitor_.seed(), rounds.index());
      if (root != nullptr) round_relaxation(*root, guide, rounds.effort(), stream);
      stars_lead_ &= best_.profit() == before && rounds.index() < polishing_rounds;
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
    Packer packer(data_, editor.design, master.prices.bandwidth, random, monitor_);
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
        .anneal(effort, best_, stars_lead_ ? polishing_warmth : 1);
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
  /// Whether the best plan comes from the packed stars.
  bool stars_lead_ = false;
};

}  // namespace

Prices solve_automatically(const Data& data, const Start& start, Incumbent& best,
                           optim::Monitor& monitor) {
  return AutomaticMethod(data, start, best, monitor).run(start.design);
}

}  // namespace lambdaplan::groom
