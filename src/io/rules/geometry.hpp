// What positions and lengths are, and whether they agree.
#pragma once

#include "io/rules/reading.hpp"

namespace lambdaplan::io {

/// Decides whether `x` and `y` are degrees, metres or only a drawing. Throws InputError.
void settle_positions(Draft& draft, Reading& reading);

/// Decides the unit of the lengths, and warns of lengths and positions that are hard to believe.
void settle_lengths(Draft& draft, Reading& reading);

/// Gives a link without a length the great-circle distance between its ends, if they have degrees.
void measure_links(Instance& instance, Reading& reading);

/// Whether lengths that are so many times the distance that they cover must be in metres.
bool suggests_metres(double ratio);

}  // namespace lambdaplan::io
