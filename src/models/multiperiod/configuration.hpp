#pragma once

#include "carriage/model.hpp"
#include "lambdaplan/multiperiod.hpp"

namespace lambdaplan::multiperiod {

/// Where the model pools parallel lightpaths, each share is spread evenly over them.
Configuration configuration_of(const carriage::Model& model, const carriage::Solution& solution);

}  // namespace lambdaplan::multiperiod
