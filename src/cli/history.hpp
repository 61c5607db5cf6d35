// Remembers how the plan and the bound moved, for the report.
#pragma once

#include <vector>

#include "lambdaplan/context.hpp"
#include "lambdaplan/plan.hpp"

namespace lambdaplan::cli {

class History {
 public:
  void record(const Progress& progress);

  /// As `run.history`, which ends at the plan's own figures.
  void add_to(SavedPlan& plan) const;

 private:
  std::vector<Progress> moments_;
};

}  // namespace lambdaplan::cli
