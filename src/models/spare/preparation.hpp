#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::spare {

/// Validates, chooses what a third-party file or a groom plan lacks, counts everything in whole
/// units, and makes a demand of each flow. Returns what was done, for the plan's `run`. Throws
/// InputError.
Fields prepare(Instance& instance, Notes& notes);

}  // namespace lambdaplan::spare
