#pragma once

#include "cli/console.hpp"
#include "lambdaplan/groom.hpp"

namespace lambdaplan::cli {

/// What is carried and rejected, what is lit, and where more equipment would earn the most.
Lines summarise_groom(const Instance& instance, const groom::Plan& plan);

}  // namespace lambdaplan::cli
