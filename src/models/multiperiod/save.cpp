#include "models/multiperiod/data.hpp"
#include "schema/models/multiperiod.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::multiperiod {
namespace {

Fields save_configuration(const Data& data, const Configuration& configuration) {
  List lightpaths;
  for (const Lightpath& lightpath : configuration.lightpaths) {
    lightpaths.emplace_back(save_path(lightpath, data.instance));
  }
  List routes;
  for (const Route& route : configuration.routes) {
    Fields saved{{"demand", data.instance.demands[route.demand].id},
                 {"lightpaths", List(route.lightpaths.begin(), route.lightpaths.end())}};
    if (data.joint.splits) saved.set("share", route.share);
    routes.emplace_back(std::move(saved));
  }
  return {{"lightpaths", std::move(lightpaths)}, {"routes", std::move(routes)}};
}

Fields save_figures(const Outcome& outcome) {
  if (!outcome.has_plan()) return {{"status", name_of(outcome.status)}, {"reason", outcome.reason}};
  return {{"status", name_of(outcome.status)},
          {"objective", outcome.objective},
          {"bound", outcome.bound}};
}

}  // namespace

SavedPlan save(const Problem& problem, const Plan& plan) {
  const Data& data = problem.data();
  SavedPlan saved =
      save_outcome(key::multiperiod.model, plan.outcome, data.instance, data.preparation);
  if (plan.outcome.has_plan() && data.strategy == Strategy::independent) {
    List periods;
    for (const Configuration& configuration : plan.configurations) {
      periods.emplace_back(save_configuration(data, configuration));
    }
    saved.decisions.set("periods", std::move(periods));
  } else if (plan.outcome.has_plan()) {
    saved.decisions = save_configuration(data, plan.configurations.front());
  }
  if (plan.comparison) {
    saved.decisions.set("comparison",
                        Fields{{"joint", save_figures(plan.comparison->joint)},
                               {"peak", save_figures(plan.comparison->peak)},
                               {"independent", save_figures(plan.comparison->independent)}});
  }
  if (!plan.certificate.empty()) saved.decisions.set("certificate", plan.certificate);
  return saved;
}

}  // namespace lambdaplan::multiperiod
