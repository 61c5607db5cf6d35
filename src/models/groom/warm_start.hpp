// Carries an earlier plan over to an instance that may have changed.
#pragma once

#include <optional>

#include "models/groom/design.hpp"

namespace lambdaplan::groom {

struct Start {
  Design design;
  std::optional<Prices> prices;
};

/// Matches elements by id, and keeps the lightpaths and routes that still fit. Throws InputError
/// if the plan is not a readable plan of this model.
Start warm_start(const Data& data, const SavedPlan& earlier);

/// The design of a plan for this same problem, less whatever does not fit.
Design design_of(const Data& data, const Plan& plan);

}  // namespace lambdaplan::groom
