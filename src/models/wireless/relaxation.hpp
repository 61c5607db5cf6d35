// The bound of `auto`. Each channel of each zone gets a schedule of its own, and radios, link
// channels and blossoms only have to hold on average.
//
// For any link weights and row prices, a routing costs at least its cheapest paths, and a unit of
// airtime earns at most the rows' worth plus, on every channel, the heaviest set of every zone.
#pragma once

#include <cstdint>
#include <vector>

#include "models/wireless/master.hpp"
#include "models/wireless/pattern_search.hpp"

namespace lambdaplan::wireless {

class Relaxation {
 public:
  Relaxation(const Data& data, const std::vector<Zone>& zones, const std::vector<double>& start,
             PatternSearch& search, optim::Monitor& monitor);

  /// One round of column generation, with heuristic pricing.
  void round();

  /// Proves a bound from the mean prices, as tightly as it can until the run's share `until` is
  /// spent, or in a repeatable run within `most_sets` tries.
  void prove(double until, std::int64_t most_sets);

  [[nodiscard]] const Master& master() const { return master_; }

 private:
  void add_cuts();

  const Data& data_;
  PatternSearch& search_;
  optim::Monitor& monitor_;
  Master master_;
  Routing routing_;
  /// By zone.
  std::vector<std::vector<Pattern>> sets_;
  /// Running means of the prices. They prove more than those of any one round, which have adapted
  /// to the gaps in what the heuristic has found.
  std::vector<std::vector<double>> weights_;
  std::vector<double> row_charges_;
  double row_worth_ = 0;
  int rounds_ = 0;
};

}  // namespace lambdaplan::wireless
