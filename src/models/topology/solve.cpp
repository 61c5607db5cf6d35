#include "base/text.hpp"
#include "carriage/preparation.hpp"
#include "models/topology/assignment.hpp"
#include "models/topology/data.hpp"
#include "models/topology/published.hpp"
#include "models/topology/reconfigure.hpp"
#include "schema/models/topology.hpp"

namespace lambdaplan::topology {
namespace {

using carriage::Model;
using carriage::Result;
using carriage::Solution;

Result run_method(const Model& model, const Options& options, const Solution* start,
                  const Context& context) {
  const carriage::Method method = options.method == Method::milp ? milp_method(model, options.paths)
                                  : options.method == Method::single_hop ? single_hop_method(model)
                                  : options.method == Method::multi_hop
                                      ? multi_hop_method(model)
                                      : carriage::automatic_method(model, start);
  return carriage::solve(model, key::topology_methods[static_cast<int>(options.method)], method,
                         context);
}

/// With the same traffic there is nothing to reconfigure for, so only the bound is wanted.
Result keep(const Model& model, const Solution& kept, const Context& context) {
  const auto method = [&](carriage::Incumbent& best, optim::Monitor& monitor) {
    best.offer(kept);
    carriage::relax(model, 1, best, monitor);
    return std::nullopt;
  };
  return carriage::solve(model, key::topology_methods.front(), method, context);
}

Result reconfigure(const Model& model, const Options& options, const Earlier& earlier,
                   const Context& context, double& best_objective) {
  if (!earlier.kept.rides.empty() && carriage::cost_of(model, earlier.kept)) {
    Result same = keep(model, earlier.kept, context);
    best_objective = same.outcome.objective;
    return same;
  }
  optim::Monitor monitor(context, optim::Sense::minimise);
  std::optional<Solution> rerouted;
  monitor.until_expired([&] {
    rerouted = route_on(model, {earlier.kept.lightpaths, {}}, monitor);
  });
  Result result = run_method(model, options, rerouted ? &*rerouted : nullptr, monitor.portion(0.6));
  monitor.absorb(result.outcome.run);
  if (!result.outcome.has_plan()) return result;
  best_objective = result.outcome.objective;

  // (29), as an upper limit with a tolerance.
  const double most_cost = best_objective * (1 + options.slack + 1e-9);
  const double rerouted_cost =
      rerouted ? carriage::cost_of(model, *rerouted).value_or(unlimited) : unlimited;
  const bool needs_no_change =
      rerouted_cost <= most_cost && rerouted->lightpaths.size() == earlier.lightpaths.size();
  result.solution = needs_no_change
                        ? *rerouted
                        : fewest_changes(model, earlier, result.solution, most_cost, monitor);
  result.outcome =
      optim::with_objective(result.outcome, *carriage::cost_of(model, result.solution));
  monitor.take_totals(result.outcome.run);
  return result;
}

std::vector<Route> routes_of(const Model& model, const Solution& solution) {
  std::vector<Route> routes;
  for (const carriage::Ride& ride : solution.rides) {
    const carriage::Traffic& traffic = model.traffic[ride.demand];
    Route& route =
        routes.emplace_back(Route{ride.demand, ride.share * traffic.mean, {traffic.source}});
    for (const int lightpath : ride.lightpaths) {
      route.nodes.push_back(model.target_of(solution.lightpaths[lightpath]));
    }
  }
  return routes;
}

}  // namespace

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const Model& model = problem.data().model;
  std::optional<Earlier> earlier;
  if (options.from) {
    at_place("`from`", [&] { earlier.emplace(model, *options.from, options.changes); });
  }
  double best_objective = 0;
  Result result = earlier ? reconfigure(model, options, *earlier, context, best_objective)
                          : run_method(model, options, nullptr, context);
  Plan plan{.outcome = result.outcome};
  if (!plan.outcome.has_plan()) return plan;
  // The heuristics light what they light, and a reconfiguration keeps what it can.
  if (!earlier && (options.method == Method::automatic || options.method == Method::milp)) {
    result.solution = carriage::without_idle_lightpaths(model, result.solution);
  }
  plan.lightpaths = carriage::lightpaths_of(model, result.solution);
  plan.routes = routes_of(model, result.solution);
  assign_wavelengths(model, result.solution.lightpaths, plan);
  plan.utilisation = utilisation_of(model, result.solution.lightpaths);
  if (options.certificate) plan.certificate = carriage::certificate_of(model, result);
  if (earlier) {
    plan.reconfiguration = earlier->changes_to(plan.lightpaths);
    plan.reconfiguration->best_objective = best_objective;
  }
  return plan;
}

}  // namespace lambdaplan::topology
