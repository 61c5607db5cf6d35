// A proven limit on the weight of the links that one channel can carry at once.
//
// Russian doll search: the links are ordered across the area, and the limit for each suffix cuts
// off the search for the next longer one. Limits that rise faster than they must are still
// valid, and make the search exponentially shorter.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "base/matrix.hpp"
#include "models/wireless/data.hpp"

namespace lambdaplan::wireless {

class HeaviestSet {
 public:
  /// Only `links` count.
  HeaviestSet(const Data& data, const std::vector<double>& weights, std::vector<int> links);

  /// No set weighs more.
  /// From the last link to the first, the limit rises by at least `ramp`; with 0 it is exact.
  /// Asks `gives_up` now and then, with the number of sets tried. Threads may share the object.
  [[nodiscard]] std::optional<double> limit(
      double ramp, const std::function<bool(std::int64_t)>& gives_up) const;

 private:
  class Search;

  int most_members_;
  std::vector<double> weights_;
  /// The share of the second link's budget that the first takes, rounded down.
  Matrix<float> harm_;
  /// The later links that each could share a channel with.
  BitMatrix partners_;
};

}  // namespace lambdaplan::wireless
