#include <numeric>

#include "models/topology/data.hpp"
#include "schema/models/topology.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::topology {
namespace {

List save_routes(const Instance& instance, const std::vector<Route>& routes) {
  List saved;
  for (const Route& route : routes) {
    List nodes;
    for (const int node : route.nodes) nodes.emplace_back(instance.nodes[node].id);
    saved.emplace_back(Fields{{"demand", instance.demands[route.demand].id},
                              {"amount", route.amount},
                              {"nodes", std::move(nodes)}});
  }
  return saved;
}

Fields save_utilisation(const Utilisation& utilisation) {
  Fields saved;
  set_if_known(saved, "transmitters", utilisation.transmitters);
  set_if_known(saved, "receivers", utilisation.receivers);
  saved.set("wavelengths", utilisation.wavelengths);
  saved.set("balanced_transceivers", utilisation.balanced_transceivers);
  return saved;
}

Fields save_reconfiguration(const Instance& instance, const Plan& plan) {
  const Reconfiguration& changes = *plan.reconfiguration;
  List added;
  for (const int index : changes.added) {
    added.emplace_back(save_path(plan.lightpaths[index], instance));
  }
  List removed;
  for (const Lightpath& lightpath : changes.removed) {
    removed.emplace_back(save_path(lightpath, instance));
  }
  return {{"link_changes", changes.link_changes},
          {"pair_changes", changes.pair_changes},
          {"best_objective", changes.best_objective},
          {"add", std::move(added)},
          {"remove", std::move(removed)}};
}

}  // namespace

SavedPlan save(const Problem& problem, const Plan& plan) {
  const Instance& instance = problem.instance();
  SavedPlan saved =
      save_outcome(key::topology.model, plan.outcome, instance, problem.data().preparation);
  if (!plan.outcome.has_plan()) return saved;
  List lightpaths;
  for (const std::vector<int>& wavelengths : plan.wavelengths) {
    Fields lightpath = save_path(plan.lightpaths[lightpaths.size()], instance);
    lightpath.set("wavelengths", List(wavelengths.begin(), wavelengths.end()));
    lightpaths.emplace_back(std::move(lightpath));
  }
  Fields converters;
  for (std::size_t node = 0; node < plan.converters.size(); ++node) {
    if (plan.converters[node] > 0) converters.set(instance.nodes[node].id, plan.converters[node]);
  }
  saved.decisions = {
      {"lightpaths", std::move(lightpaths)},
      {"routes", save_routes(instance, plan.routes)},
      {"converters", std::accumulate(plan.converters.begin(), plan.converters.end(), 0)},
      {"converters_at", std::move(converters)},
      {"utilisation", save_utilisation(plan.utilisation)}};
  if (plan.reconfiguration) {
    saved.decisions.set("reconfiguration", save_reconfiguration(instance, plan));
  }
  if (!plan.certificate.empty()) saved.decisions.set("certificate", plan.certificate);
  return saved;
}

}  // namespace lambdaplan::topology
