#pragma once

#include "cli/console.hpp"
#include "provision/solve.hpp"

namespace lambdaplan::cli {

Lines summarise_provision(const provision::Data& data, const provision::CorePlan& core);

}  // namespace lambdaplan::cli
