// Finds heavy patterns by ruin and recreate, on many at once so that the interference kernel has
// a batch to work on. What it finds proves nothing.
#pragma once

#include <deque>
#include <memory>
#include <span>
#include <vector>

#include "base/random.hpp"
#include "models/wireless/occupancy.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::wireless {

/// One thread's share of the patterns.
class alignas(64) PatternCrew {
 public:
  PatternCrew(const Data& data, const optim::Monitor& monitor, Random random);

  /// Replaces each pattern by the heaviest met in so many moves. `candidates` are heaviest first.
  void improve(std::span<Pattern> patterns, const std::vector<double>& weights,
               const std::vector<int>& candidates, int moves);

  double kernel_seconds = 0;

 private:
  struct Walker {
    Pattern current;
    Pattern trial;
    EquipmentLoad equipment;
    /// The position in the candidates of a link to take first, if it fits.
    int favourite;
    std::vector<int> open_channels;
  };

  void ruin(Walker& walker);
  void recreate();
  int choose(Walker& walker, const std::uint8_t* may_join);

  const Data& data_;
  const optim::Monitor& monitor_;
  Random random_;
  std::unique_ptr<kernels::Interference> kernel_;
  const std::vector<double>* weights_ = nullptr;
  const std::vector<int>* candidates_ = nullptr;
  std::vector<Walker> walkers_;
  kernels::LinkSets sets_;
  kernels::SetVerdicts verdicts_;
};

class PatternSearch {
 public:
  PatternSearch(const Data& data, optim::Monitor& monitor);

  /// Every pattern must be valid. It loses its links of no weight, and gains all that fit.
  void improve(std::vector<Pattern>& patterns, const std::vector<double>& weights, int moves);

 private:
  optim::Monitor& monitor_;
  std::deque<PatternCrew> crews_;
};

/// The links of some weight, heaviest first, and no more than `most`.
std::vector<int> heaviest_links(const std::vector<double>& weights, std::size_t most);

}  // namespace lambdaplan::wireless
