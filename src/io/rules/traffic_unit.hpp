// Keeps demands and capacities in one unit.
#pragma once

#include "io/rules/reading.hpp"

namespace lambdaplan::io {

/// Records and notes that demands are in a unit of so many Gbit/s.
void set_traffic_unit(double gbps, Instance& instance, Reading& reading);

/// States the links' capacities in the unit of the traffic. Without demands, theirs becomes that.
void settle_capacities(Draft& draft, Reading& reading);

}  // namespace lambdaplan::io
