// What spare chooses for a file that has a network and traffic, but no units or routes.
#pragma once

#include "models/choices.hpp"

namespace lambdaplan::spare {

/// What a link has installed is its capacity, unless it or the section gives another.
void take_installed(Instance& instance, Notes& notes);

/// Routes of few hops, values rounded up to a unit, and a quarter to spare where links have no
/// capacity.
void choose_for_topology(Instance& instance, Chooser& chooser, Notes& notes);

}  // namespace lambdaplan::spare
