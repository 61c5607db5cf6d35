#pragma once

#include "multilayer/multipliers.hpp"

namespace lambdaplan::multilayer {

/// A proof as it is saved in a plan.
Fields certificate_of(const Layer& layer, const Proof& proof);

}  // namespace lambdaplan::multilayer
