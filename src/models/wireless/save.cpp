#include "models/wireless/data.hpp"
#include "schema/models/wireless.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::wireless {

SavedPlan save(const Problem& problem, const Plan& plan) {
  const Instance& instance = problem.instance();
  SavedPlan saved =
      save_outcome(key::wireless.model, plan.outcome, instance, problem.data().preparation);
  if (!plan.outcome.has_plan()) return saved;
  List schedule;
  for (const Slot& slot : plan.schedule) {
    List transmissions;
    for (const Transmission& each : slot.transmissions) {
      transmissions.emplace_back(Fields{{"source", instance.nodes[each.source].id},
                                        {"target", instance.nodes[each.target].id},
                                        {"channel", each.channel},
                                        {"source_radio", each.source_radio},
                                        {"target_radio", each.target_radio}});
    }
    schedule.emplace_back(
        Fields{{"share", slot.share}, {"transmissions", std::move(transmissions)}});
  }
  List routes;
  for (const Route& route : plan.routes) {
    List nodes;
    for (const int node : route.nodes) nodes.emplace_back(instance.nodes[node].id);
    routes.emplace_back(Fields{{"demand", instance.demands[route.demand].id},
                               {"amount", route.amount},
                               {"nodes", std::move(nodes)}});
  }
  saved.decisions.set("schedule", std::move(schedule));
  saved.decisions.set("routes", std::move(routes));
  if (!plan.certificate.empty()) saved.decisions.set("certificate", plan.certificate);
  return saved;
}

}  // namespace lambdaplan::wireless
