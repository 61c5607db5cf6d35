// Carries an earlier plan over to an instance that may have changed.
#pragma once

#include "models/groom/data.hpp"
#include "multilayer/engine.hpp"

namespace lambdaplan::groom {

/// Matches elements by id, and keeps the lightpaths and routes that still fit. Throws InputError
/// if the plan is not a readable plan of this model.
multilayer::Start warm_start(const Data& data, const SavedPlan& earlier);

}  // namespace lambdaplan::groom
