#include "models/spare/data.hpp"
#include "schema/models/spare.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::spare {

SavedPlan save(const Problem& problem, const Plan& plan) {
  const Instance& instance = problem.instance();
  SavedPlan saved =
      save_outcome(key::spare.model, plan.outcome, instance, problem.data().preparation);
  if (!plan.outcome.has_plan()) return saved;
  if (const double mttr = 1 / plan.outcome.objective; mttr != unlimited) {
    saved.decisions.set("mttr", mttr);
  }
  std::vector<Fields::Entry> spare;
  spare.reserve(instance.demands.size());
  for (const Demand& demand : instance.demands) {
    spare.emplace_back(demand.id, plan.spare[spare.size()]);
  }
  saved.decisions.set("spare", Fields(std::move(spare)));
  if (plan.comparison) {
    Fields rates{{"continuous", plan.comparison->continuous}};
    for (const auto& [method, rate] : plan.comparison->methods) rates.set(method, rate);
    saved.decisions.set("comparison", std::move(rates));
  }
  return saved;
}

}  // namespace lambdaplan::spare
