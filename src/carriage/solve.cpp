#include "carriage/solve.hpp"

#include "carriage/editor.hpp"
#include "carriage/obstacles.hpp"
#include "linked/converge.hpp"

namespace lambdaplan::carriage {

Result solve(const Model& model, std::string_view name, const Method& method,
             const Context& context) {
  optim::Monitor monitor(context, optim::Sense::minimise);
  std::optional<std::string> proof = local_obstacle(model);
  Incumbent best(model, monitor);
  if (!proof) {
    double one_hop_each = 0;
    for (const int demand : model.active) {
      one_hop_each += model.hop_cost * model.traffic[demand].mean;
    }
    monitor.offer_bound(one_hop_each);
    if (model.active.empty()) {
      best.offer(Design(model, nullptr).solution());
    } else {
      proof = method(best, monitor);
    }
  }
  if (proof && !best.solution) return {monitor.infeasible(name, *proof), {}};
  return {monitor.outcome(name), best.solution.value_or(Solution())};
}

Relaxation::Relaxation(const Model& model, double until, optim::Monitor& monitor)
    : planes(model.fibres), master(model, planes, multilayer::Multipliers(model, 1)) {
  monitor.enter_phase("bound");
  converge(master, until, monitor, [&](double profit) { monitor.offer_bound(-profit); });
}

Solution plan_greedily(const Model& model, const optim::Monitor& monitor) {
  const Guide guide(model);
  Editor editor(model, guide, nullptr, Random(monitor.seed()));
  editor.route_waiting({.thrift = 1, .reluctance = 0.6}, monitor);
  return editor.design.solution();
}

Solution without_idle_lightpaths(const Model& model, const Solution& solution) {
  const Guide guide(model);
  Editor editor(model, guide, nullptr, Random(1));
  editor.design.load(solution);
  editor.close_all_idle();
  return editor.design.solution();
}

}  // namespace lambdaplan::carriage
