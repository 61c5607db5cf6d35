#include "base/text.hpp"
#include "models/flexgrid/data.hpp"
#include "schema/models/flexgrid.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::flexgrid {

SavedPlan save(const Problem& problem, const Plan& plan) {
  const Instance& instance = problem.instance();
  SavedPlan saved =
      save_outcome(key::flexgrid.model, plan.outcome, instance, problem.data().preparation);
  if (!plan.outcome.has_plan()) return saved;
  const List& modes = *key::flexgrid.section(instance).get<List>(key::modes.name);
  List lightpaths;
  for (const Lightpath& lightpath : plan.lightpaths) {
    Fields fields = save_path({lightpath.source, lightpath.target, lightpath.links}, instance);
    fields.set("mode", key::mode::id.text(*modes[lightpath.mode].get<Fields>()));
    fields.set("slot", lightpath.slot);
    lightpaths.emplace_back(std::move(fields));
  }
  List routes;
  for (const Route& route : plan.routes) {
    List segments;
    for (const std::vector<int>& segment : route.segments)
      segments.emplace_back(List(segment.begin(), segment.end()));
    routes.emplace_back(
        Fields{{"demand", instance.demands[route.demand].id}, {"segments", std::move(segments)}});
  }
  List blocked;
  for (const auto& [demand, reason] : plan.blocked)
    blocked.emplace_back(Fields{{"demand", instance.demands[demand].id}, {"reason", reason}});
  List prices;
  for (std::size_t link = 0; link < plan.slot_prices.size(); ++link) {
    prices.emplace_back(
        Fields{{"id", instance.links[link].id}, {"slot", rounded(plan.slot_prices[link], 6)}});
  }
  saved.decisions.set("lightpaths", std::move(lightpaths));
  saved.decisions.set("routes", std::move(routes));
  saved.decisions.set("blocked", std::move(blocked));
  List cuts;
  for (const auto& [kind, id] : plan.cuts) cuts.emplace_back(Fields{{kind, id}});
  if (!cuts.empty()) saved.decisions.set("cuts", std::move(cuts));
  if (!prices.empty()) saved.decisions.set("prices", Fields{{"links", std::move(prices)}});
  if (!plan.certificate.empty()) saved.decisions.set("certificate", plan.certificate);
  return saved;
}

}  // namespace lambdaplan::flexgrid
