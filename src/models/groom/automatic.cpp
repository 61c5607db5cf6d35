// The best method there is: a greedy plan, the lightpath engine, and for a small instance the exact
// model.
#include "models/groom/exact_model.hpp"
#include "models/groom/methods.hpp"
#include "models/groom/repair.hpp"
#include "multilayer/engine.hpp"
#include "optim/linear_solver.hpp"

namespace lambdaplan::groom {
namespace {

constexpr double most_exact_columns = 6000;

/// Greed opens a lightpath only for a pair that can pay for it alone.
bool rejects_much(const Data& data, const Design& design) {
  double balance = 0;
  for (int index = 0; index < std::ssize(data.flows); ++index) {
    balance += data.flows[index].size * (4.0 * design.rejected(index) - data.flows[index].count);
  }
  return balance > 0;
}

std::vector<OpticalPath> paths_of(const Design& design) {
  std::vector<OpticalPath> paths;
  for (const int id : design.lit()) paths.push_back(design.spectrum().path(id));
  return paths;
}

void solve_exactly(const Data& data, Incumbent& best, optim::Monitor& monitor) {
  if (monitor.stop_reason()) return;
  ExactModel exact(data);
  if (exact.columns() > most_exact_columns || !monitor.next_iteration()) return;
  monitor.enter_phase("exact");
  monitor.report();
  optim::LinearModel model = exact.build();
  for (double& cost : model.cost) cost /= data.money_scale / 100;  // Suits the solver's tolerances.
  const optim::LinearResult result = optim::LinearSolver(model).solve(
      monitor, {.time_share = 0.7, .gap = monitor.gap_target() / 2});
  if (!result.values.empty()) best.offer(exact.design(result.values));
  monitor.offer_bound(result.bound * data.money_scale / 100);
}

}  // namespace

multilayer::Proof solve_automatically(const Data& data, const Planes& planes, const Start& start,
                                      Incumbent& best, optim::Monitor& monitor) {
  const Multipliers prices =
      start.prices ? from_prices(data, planes, *start.prices) : Multipliers(data, planes.count);
  const Guide guide(data, planes, prices);
  Editor greedy(data, guide, start.design, Random(monitor.seed()));
  improve_greedily(greedy, monitor);
  best.offer(greedy.design);

  const auto finish = [&](const multilayer::Outline& outline) {
    best.offer(filled_in(data, guide, outline, monitor));
  };
  std::optional<multilayer::Engine> engine;
  monitor.until_expired([&] {
    engine.emplace(data, planes, prices, finish, monitor);
    if (rejects_much(data, greedy.design)) engine->sketch();
    engine->relax();
    engine->construct(paths_of(start.design));
    solve_exactly(data, best, monitor);
    engine->improve();
  });
  return engine ? engine->proof() : multilayer::Proof(data, planes.count);
}

}  // namespace lambdaplan::groom
