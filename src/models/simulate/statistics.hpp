#pragma once

#include <functional>
#include <vector>

#include "models/simulate/replication.hpp"

namespace lambdaplan::simulate {

using Figure = std::function<double(const Tally&)>;

/// The ratio of two sums over at least two replications, with its interval from how they scatter.
Estimate ratio_of(const std::vector<Tally>& tallies, const Figure& numerator,
                  const Figure& denominator);

}  // namespace lambdaplan::simulate
