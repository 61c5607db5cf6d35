#include "optical/curve.hpp"

#include <algorithm>
#include <cmath>

#include "optical/gnpy_values.hpp"

namespace lambdaplan::optical {

double Curve::at(double x) const {
  if (empty()) return 0;
  const auto above = std::ranges::upper_bound(points, x, {}, &std::pair<double, double>::first);
  if (above == points.begin()) return above->second;
  const auto [from, low] = *(above - 1);
  if (above == points.end()) return low;
  return std::lerp(low, above->second, (x - from) / (above->first - from));
}

double Curve::highest_between(double from, double to) const {
  double highest = std::max(at(from), at(to));
  for (const auto& [x, y] : points) {
    if (x >= from && x <= to) highest = std::max(highest, y);
  }
  return highest;
}

Curve spread_evenly(const std::vector<double>& values, double from, double to) {
  Curve curve;
  const double gaps = std::max(1.0, static_cast<double>(values.size()) - 1);
  for (const double value : values) {
    const double share = static_cast<double>(curve.points.size()) / gaps;
    curve.points.emplace_back(std::lerp(from, to, share), value);
  }
  return curve;
}

Curve by_frequency(const Record& record, std::string_view key, std::string_view value_key,
                   double least, double most) {
  constexpr double least_hz = 100e12;
  constexpr double most_hz = 400e12;
  Curve curve;
  if (record.fields().get<Fields>(key) != nullptr) {
    const Record table = record.record(key);
    const std::vector<double> frequencies = listed_numbers(table, "frequency", least_hz, most_hz);
    const std::vector<double> values = listed_numbers(table, "value", least, most);
    if (values.size() != frequencies.size()) table.fail("needs one value for each frequency");
    for (std::size_t index = 0; index < values.size(); ++index)
      curve.points.emplace_back(frequencies[index], values[index]);
  } else {
    for (const Record& point : given_records(record, key)) {
      curve.points.emplace_back(needed_number(point, "frequency", least_hz, most_hz),
                                needed_number(point, value_key, least, most));
    }
  }
  std::ranges::sort(curve.points);
  return curve;
}

}  // namespace lambdaplan::optical
