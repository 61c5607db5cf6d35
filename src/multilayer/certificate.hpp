#pragma once

#include "multilayer/layer.hpp"

namespace lambdaplan::multilayer {

/// A proof as it is saved in a plan.
Fields certificate_of(const Layer& layer, const Instance& instance, const Planes& planes,
                      const Proof& proof);

}  // namespace lambdaplan::multilayer
