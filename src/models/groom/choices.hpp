#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::groom {

/// Fills in the settings that a third-party file lacks, from its traffic and its topology, and
/// notes each choice with the flag that changes it.
void choose_settings(Instance& instance, Notes& notes);

}  // namespace lambdaplan::groom
