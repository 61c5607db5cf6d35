#include "multilayer/method.hpp"

#include "multilayer/infeasibility.hpp"

namespace lambdaplan::multilayer {

Result solve(const Layer& layer, std::string_view name, const Method& method,
             const Context& context) {
  optim::Monitor monitor(context,
                         layer.minimises_cost() ? optim::Sense::minimise : optim::Sense::maximise,
                         layer.work());
  std::optional<std::string> proof = layer.carries_all ? local_infeasibility(layer) : std::nullopt;
  Incumbent best(layer, monitor);
  monitor.enter_phase("start");
  if (!proof) {
    monitor.offer_bound(layer.objective(best.proof.bound) + 0.0);
    best.offer(Design(layer, nullptr).solution());
    if (!layer.active.empty()) {
      monitor.until_expired(
          [&] { proof = monitor.outlasting_the_device([&] { return method(best, monitor); }); });
    }
  }
  monitor.enter_phase("end");
  monitor.report();
  return {proof && !best.solution ? monitor.infeasible(name, *proof) : monitor.outcome(name),
          best.solution ? best.fullest() : Solution(), std::move(best.proof)};
}

void converge(Relaxation& relaxation, kernels::Breadth breadth, double tolerance, double until,
              Incumbent& best) {
  try {
    relaxation.converge(breadth, tolerance, until);
  } catch (const kernels::GaveUp&) {
    best.proof = relaxation.proof();
    throw;
  }
  best.proof = relaxation.proof();
}

void relax(const Layer& layer, double until, Incumbent& best, optim::Monitor& monitor) {
  monitor.enter_phase("bound");
  Relaxation relaxation(layer, layer.planes, best.proof.prices, monitor);
  converge(relaxation, {.links_all = false}, 2e-3, (monitor.spent() + until) / 2, best);
  converge(relaxation, {}, 2e-5, until, best);
}

Solution without_idle_lightpaths(const Layer& layer, const Solution& solution) {
  Design design(layer, nullptr);
  design.load(solution);
  design.close_all_idle();
  return design.solution();
}

}  // namespace lambdaplan::multilayer
