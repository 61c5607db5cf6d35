#include "models/simulate/statistics.hpp"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace lambdaplan::simulate {

Estimate ratio_of(const std::vector<Tally>& tallies, const Figure& numerator,
                  const Figure& denominator) {
  double above = 0;
  double below = 0;
  for (const Tally& tally : tallies) {
    above += numerator(tally);
    below += denominator(tally);
  }
  if (below == 0) return {};
  const double ratio = above / below;
  double squares = 0;
  for (const Tally& tally : tallies) {
    squares += std::pow(numerator(tally) - ratio * denominator(tally), 2);
  }
  const auto count = static_cast<double>(tallies.size());
  const double quantile = boost::math::quantile(boost::math::students_t(count - 1), 0.975);
  return {ratio, quantile * std::sqrt(squares * count / (count - 1)) / below};
}

}  // namespace lambdaplan::simulate
