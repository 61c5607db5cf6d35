#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// Throws InputError if GNPy could not judge a flexgrid plan of this instance. Its settings need
/// not be resolved.
void require_fit_for_gnpy(const Instance& instance);

/// GNPy takes a request's slots on the first line back between two ROADMs, so it has parallel links
/// collide. Turns `shared_slots` on where there are any. Throws InputError if it is turned off.
void share_slots_for_gnpy(Instance& instance, Notes& notes);

/// Whether GNPy knows all its modes from the equipment files that it was read with.
bool has_gnpy_modes(const Instance& instance);

}  // namespace lambdaplan::io
