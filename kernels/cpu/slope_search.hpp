// The vectorised core of the convex sweep.
#pragma once

#include <cstdint>

namespace lambdaplan::kernels::cpu {

/// As in `SlopeTables`, with offsets as wide as the doubles that they gather.
struct SlopeColumns {
  const std::int64_t* first;
  const double* amount;
  const double* slope;
  const double* stiffness;
};

/// Answers the items from `begin` up to `end`. None of them has more than `longest` points.
void search_slopes(const SlopeColumns& tables, int begin, int end, int longest,
                   const double* prices, double* amounts);

}  // namespace lambdaplan::kernels::cpu
