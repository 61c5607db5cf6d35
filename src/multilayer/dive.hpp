// Rounds the relaxation's lightpaths to whole ones, a batch at a time.
#pragma once

#include <vector>

#include "base/random.hpp"
#include "multilayer/relaxation.hpp"

namespace lambdaplan::multilayer {

/// Returns the pair of each lightpath chosen beyond those laid. They have ports, but no wavelengths
/// yet. Batches grow so that it ends when the run has spent `until`.
std::vector<int> dive(const Layer& layer, Relaxation& relaxation, double until, Random& random,
                      optim::Monitor& monitor);

}  // namespace lambdaplan::multilayer
