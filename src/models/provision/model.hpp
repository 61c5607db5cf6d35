// What a run across several processes shares with a run in one.
#pragma once

#include "base/text.hpp"
#include "models/provision/solve.hpp"

namespace lambdaplan::provision {

Options options_of(const Fields& settings, std::optional<SavedPlan> earlier);

Lines summarise(const Data& data, const CorePlan& core);

}  // namespace lambdaplan::provision
