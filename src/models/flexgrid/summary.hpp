#pragma once

#include "base/text.hpp"
#include "lambdaplan/plan.hpp"

namespace lambdaplan::flexgrid {

/// The lines that follow the cost. None without a plan.
Lines summarise(const SavedPlan& plan);

}  // namespace lambdaplan::flexgrid
