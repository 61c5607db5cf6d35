#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::provision {

/// Makes a core of a third-party network, with one data network whose demands run from gateway to
/// gateway.
void choose_missing_settings(Instance& instance, Notes& notes);

}  // namespace lambdaplan::provision
