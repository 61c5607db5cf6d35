#include "models/rwa/data.hpp"
#include "schema/models/rwa.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::rwa {

SavedPlan save(const Problem& problem, const Plan& plan) {
  SavedPlan saved = save_outcome(key::rwa.model, plan.outcome, problem.instance(),
                                 {{"scale", problem.data().scale}});
  if (plan.outcome.has_plan()) {
    saved.decisions.set("lightpaths", save_lightpaths(plan.lightpaths, problem.instance()));
  }
  if (!plan.certificate.empty()) saved.decisions.set("certificate", plan.certificate);
  return saved;
}

}  // namespace lambdaplan::rwa
