// The demands of a spare plan grow and shrink until an increment is rejected, and then all start
// again from their planned values. Events come at one constant rate, and those that a demand at 0
// or at its maximum cannot take pass without effect.
#include <algorithm>

#include "models/simulate/replication.hpp"

namespace lambdaplan::simulate {
namespace {

class GrowthReplication final : public Replication {
 public:
  GrowthReplication(const std::vector<Walker>& walkers, Random random)
      : walkers_(walkers), random_(random), values_(walkers.size()) {
    double rate = 0;
    for (const Walker& walker : walkers) {
      // A demand that can never be rejected does not matter.
      const double matters = walker.allocated < walker.max_value ? 1 : 0;
      cumulative_rates_.push_back(rate += matters * walker.increment_rate);
      cumulative_rates_.push_back(rate += matters * walker.decrement_rate);
    }
  }

  /// A request is an event of either kind.
  void run(std::int64_t requests, Tally& tally) override {
    const double rate = cumulative_rates_.back();
    tally.offered.front() += requests;
    if (rate == 0) return;
    tally.time += static_cast<double>(requests) / rate;
    for (std::int64_t request = 0; request < requests; ++request) {
      const auto event = std::upper_bound(cumulative_rates_.begin(), cumulative_rates_.end() - 1,
                                          random_.uniform() * rate) -
                         cumulative_rates_.begin();
      const Walker& walker = walkers_[event / 2];
      auto& [value, trial] = values_[event / 2];
      if (std::exchange(trial, trial_) != trial_) value = walker.value;
      if (event % 2 == 1) {
        value = std::max(0.0, value - 1);
      } else if (++value > walker.allocated) {
        ++tally.blocked.front();
        ++trial_;
      }
    }
  }

 private:
  const std::vector<Walker>& walkers_;
  Random random_;
  std::vector<double> cumulative_rates_;
  /// With the trial that each is of.
  std::vector<std::pair<double, std::int64_t>> values_;
  std::int64_t trial_ = 1;
};

}  // namespace

std::unique_ptr<Replication> replicate_growth(const std::vector<Walker>& walkers, Random random) {
  return std::make_unique<GrowthReplication>(walkers, random);
}

}  // namespace lambdaplan::simulate
