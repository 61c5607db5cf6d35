#include "base/text.hpp"
#include "models/simulate/data.hpp"
#include "schema/models/simulate.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::simulate {

SavedPlan save(const Problem& problem, const Plan& plan) {
  const Instance& instance = problem.instance();
  SavedPlan saved =
      save_outcome(key::simulate.model, plan.outcome, instance, problem.data().preparation);
  if (!plan.outcome.has_plan()) return saved;
  List classes;
  for (const Class& flows : plan.classes) {
    classes.emplace_back(Fields{{"value", flows.value},
                                {"blocking", flows.blocking.mean},
                                {"half_width", flows.blocking.half_width},
                                {"offered", flows.offered},
                                {"blocked", flows.blocked}});
  }
  Fields& result = saved.decisions;
  result = {{"blocking", plan.blocking.mean},
            {"half_width", plan.blocking.half_width},
            {"bandwidth_blocking", plan.bandwidth_blocking.mean},
            {"bandwidth_half_width", plan.bandwidth_blocking.half_width},
            {"offered", plan.offered},
            {"blocked", plan.blocked},
            {"classes", std::move(classes)}};
  if (plan.replay) {
    if (plan.replay->mttr) {
      result.set("mttr", plan.replay->mttr->mean);
      result.set("mttr_half_width", plan.replay->mttr->half_width);
    }
    set_if_known(result, "estimated_mttr", plan.replay->estimated_mttr);
    result.set("time_simulated", plan.replay->time_simulated);
    return saved;
  }
  set_if_known(result, "fairness_ratio", plan.fairness_ratio);
  set_if_known(result, "capacity_fairness_ratio", plan.capacity_fairness_ratio);
  result.set("moves", plan.moves);
  std::vector<Fields::Entry> shares;
  shares.reserve(instance.links.size());
  for (const Link& link : instance.links) {
    shares.emplace_back(link.id, rounded(plan.link_use[shares.size()], 4));
  }
  result.set("link_use", Fields(std::move(shares)));
  return saved;
}

}  // namespace lambdaplan::simulate
