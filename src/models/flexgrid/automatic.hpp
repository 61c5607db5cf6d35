#pragma once

#include <optional>
#include <string>

#include "models/flexgrid/incumbent.hpp"

namespace lambdaplan::flexgrid {

/// Improves the plan and its bounds. Returns why there is no plan, if that is proven.
std::optional<std::string> solve_automatically(const Data& data, const Options& options,
                                               Incumbent& best, optim::Monitor& monitor);

}  // namespace lambdaplan::flexgrid
