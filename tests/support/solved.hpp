// Solves an instance of any model, and checks the plan.
#pragma once

#include <gmock/gmock.h>
#include <rapidcheck.h>

#include "lambdaplan/verify.hpp"
#include "tests/support/contexts.hpp"

namespace lambdaplan::test {

template <class Plan>
struct Solved {
  Plan plan;
  SavedPlan saved;
};

template <class Problem, class Options>
auto solve_and_verify(const Instance& instance, const Options& options, const Context& context) {
  Notes notes;
  const Problem problem(instance, notes);
  const auto plan = solve(problem, options, context);
  const SavedPlan saved = save(problem, plan);
  if (plan.outcome.has_plan()) {
    EXPECT_THAT(verify(saved), testing::IsEmpty());
  }
  return Solved{plan, saved};
}

/// Within a property, for a model that minimises. `optimum` is absent if there is no plan.
inline void assert_brackets(const Outcome& outcome, std::optional<double> optimum) {
  RC_ASSERT((optimum ? outcome.status != Status::infeasible : !outcome.has_plan()));
  if (!optimum) return;
  RC_ASSERT(outcome.bound <= *optimum + 1e-5);
  RC_ASSERT(!outcome.has_plan() || outcome.objective >= *optimum - 1e-5);
}

inline void assert_proves(const Outcome& outcome, std::optional<double> optimum) {
  assert_brackets(outcome, optimum);
  RC_ASSERT(outcome.status == (optimum ? Status::optimal : Status::infeasible));
}

}  // namespace lambdaplan::test
