// What a plan meant to the release that saved it.
#pragma once

#include <optional>

#include "lambdaplan/plan.hpp"

namespace lambdaplan {

/// The plan without the fields of its instance that its release kept but did not read, and which
/// its decisions therefore need not obey. Nothing if it has none. A new solve reads them all.
std::optional<SavedPlan> without_unread_fields(const SavedPlan& plan);

}  // namespace lambdaplan
