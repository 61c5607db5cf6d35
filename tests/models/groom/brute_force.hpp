// Tiny random grooming problems, and their optimum by enumeration. Shares no code with the solvers.
#pragma once

#include <cstdint>

#include "lambdaplan/instance.hpp"

namespace lambdaplan::test {

/// Every setting and field of the model is in play.
Instance tiny_groom_instance(std::uint32_t seed);

double brute_force_profit(const Instance& instance);

}  // namespace lambdaplan::test
