// Which way links and demands go.
#pragma once

#include "io/rules/reading.hpp"

namespace lambdaplan::io {

/// Decides when two entries are the two directions of one link, and whether links are one-way.
void settle_directions(Draft& draft, Reading& reading);

/// Its reverse, by whose id `settle_reverses` knows that it has one.
Demand reverse_of(const Demand& demand);

/// Adds the reverses where `both_ways` asks for them, and else notes traffic that has none.
void settle_reverses(Instance& instance, Reading& reading);

}  // namespace lambdaplan::io
