// Anneals one design on several threads. Each thread tries moves on a copy of its own, and after
// every epoch all copies take up the accepted moves in a fixed order, skipping those that clash.
// The result therefore depends on the seed and the thread count, but not on timing.
#pragma once

#include <deque>

#include "groom/annealer.hpp"
#include "groom/incumbent.hpp"

namespace lambdaplan::groom {

class Search {
 public:
  Search(const Data& data, const Guide& guide, const Prospects& prospects, const Design& start,
         Random random, optim::Monitor& monitor);

  /// One cooling, over a number of moves in proportion to `effort`, or to the end of the run.
  /// `warmth` scales every temperature.
  void anneal(double effort, Incumbent& best, double warmth = 1);

 private:
  void run_epoch(double temperature);

  const Data& data_;
  const Guide& guide_;
  optim::Monitor& monitor_;
  std::deque<Annealer> annealers_;
  std::vector<Journal> journals_;
  int epoch_moves_;
};

}  // namespace lambdaplan::groom
