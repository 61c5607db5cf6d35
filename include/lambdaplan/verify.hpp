#pragma once

#include <string>
#include <vector>

#include "lambdaplan/plan.hpp"

namespace lambdaplan {

/// Rechecks every constraint and the objective, with no solver code, and names each violation.
/// Throws InputError if the plan has no valid instance or is of an unknown model.
std::vector<std::string> verify(const SavedPlan& plan);

}  // namespace lambdaplan
