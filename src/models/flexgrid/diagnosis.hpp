// Why a service is blocked, and why there is no plan.
#pragma once

#include <optional>
#include <string>

#include "models/flexgrid/incumbent.hpp"
#include "models/flexgrid/relaxation.hpp"

namespace lambdaplan::flexgrid {

/// The reason for each service that the best design blocks. It may search for a moment after the
/// run has expired.
std::vector<Blocked> explain_blocking(const Data& data, const Incumbent& best,
                                      optim::Monitor& monitor);

/// A proof that the services that may not be blocked cannot all be carried, if the relaxation has
/// found one.
std::optional<std::string> infeasibility(const Data& data, const Relaxation& relaxation);

/// Names those of the services that may not be blocked.
std::string missing_services(const Data& data, const std::vector<Blocked>& blocked);

}  // namespace lambdaplan::flexgrid
