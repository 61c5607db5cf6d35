// Paths through the core under the rules that let a pipe have only some.
#pragma once

#include "models/provision/core.hpp"

namespace lambdaplan::provision {

/// Every path without a repeated node, for each pipe whose ceiling is above 0. Empty if
/// there are too many for an exact model.
PipePaths all_paths(const Core& core, const ByPipe& ceilings);

/// Where paths exclude each other, moves their amounts onto the one that carries most.
void merge_exclusive(const Core& core, PipePaths& paths);

/// Scales paths down until no link has more than its wavelengths hold.
void shrink_to_fit(const Core& core, const ByLink& wavelengths, PipePaths& paths);

/// The fewest wavelengths that hold the paths.
ByLink wavelengths_for(const Core& core, const PipePaths& paths);

double total_amount(const std::vector<Path>& paths);

}  // namespace lambdaplan::provision
