// Column generation over real patterns, on all channels at once.
#pragma once

#include <vector>

#include "models/wireless/master.hpp"
#include "models/wireless/pattern_search.hpp"

namespace lambdaplan::wireless {

class Scheduler {
 public:
  Scheduler(const Data& data, const std::vector<double>& start, PatternSearch& search,
            optim::Monitor& monitor);

  /// New patterns start as combinations of these single-channel sets.
  void draw_on(const std::vector<TimedPattern>& sets);

  void round();

  [[nodiscard]] const Master& master() const { return master_; }

 private:
  Pattern combine(const std::vector<double>& weights);

  const Data& data_;
  PatternSearch& search_;
  optim::Monitor& monitor_;
  Random random_;
  Master master_;
  std::vector<Pattern> patterns_;
  kernels::SparseMatrix sets_;
  std::unique_ptr<kernels::SparseProduct> set_weights_;
};

}  // namespace lambdaplan::wireless
