#pragma once

#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// Throws InputError if GNPy could not judge a flexgrid plan of this instance. Its settings need
/// not be resolved.
void require_fit_for_gnpy(const Instance& instance);

/// Whether GNPy knows all its modes from the equipment files that it was read with.
bool has_gnpy_modes(const Instance& instance);

}  // namespace lambdaplan::io
