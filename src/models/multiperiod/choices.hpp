// The settings that a third-party file or generated traffic lacks.
#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::multiperiod {

void choose_settings(Instance& instance, Notes& notes);

}  // namespace lambdaplan::multiperiod
