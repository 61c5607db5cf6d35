#pragma once

#include <optional>
#include <string>

#include "models/flexgrid/relaxation.hpp"

namespace lambdaplan::flexgrid {

/// Improves the plan and the proof. Returns why there is no plan, if that is proven.
std::optional<std::string> solve_automatically(const Data& data, Incumbent& best, Proof& proof,
                                               optim::Monitor& monitor);

}  // namespace lambdaplan::flexgrid
