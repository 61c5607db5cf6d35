#include "groom/search.hpp"

#include <algorithm>
#include <cmath>

#include "groom/repair.hpp"
#include "kernels/parallel.hpp"

namespace lambdaplan::groom {
namespace {

/// More copies than this mostly clash, and each repeats the work of all.
constexpr int most_copies = 8;

constexpr double moves_per_lightpath_and_effort = 40;
/// As shares of what a full lightpath earns.
constexpr double first_temperature = 0.02;
constexpr double last_temperature = 0.002;

}  // namespace

// An epoch is short beside the plan, so that two copies seldom touch the same lightpath.
Search::Search(const Data& data, const Guide& guide, const Prospects& prospects,
               const Design& start, Random random, optim::Monitor& monitor)
    : data_(data),
      guide_(guide),
      monitor_(monitor),
      epoch_moves_(std::clamp(static_cast<int>(start.lit().size()) / 8, 32, 512)) {
  const int copies = std::min(monitor.threads(), most_copies);
  for (int copy = 0; copy < copies; ++copy) {
    annealers_.emplace_back(data, guide, prospects, start, Random(random.bits()));
    annealers_.back().design().number_as(copy, copies);
  }
  journals_.resize(copies);
}

void Search::anneal(double effort, Incumbent& best, double warmth) {
  const Design& design = annealers_.front().design();
  const auto lightpaths = static_cast<double>(design.lit().size());
  const double epochs = effort * moves_per_lightpath_and_effort * (lightpaths + 10) / epoch_moves_;
  // A large plan cannot recover from much heat in the moves that it gets.
  const double heat = std::clamp(first_temperature * std::sqrt(200 / (lightpaths + 1)),
                                 2 * last_temperature, first_temperature);
  const double began = monitor_.spent();
  double next_offer = 0;
  double progress = 0;
  for (int epoch = 0; progress < 1 && monitor_.next_iteration(); ++epoch) {
    run_epoch(warmth * data_.money_scale * heat * std::pow(last_temperature / heat, progress));
    progress = std::max(epoch / epochs, (monitor_.spent() - began) / (1 - began));
    // Saving a large plan costs as much as an epoch.
    if (epoch >= next_offer && best.offer(design)) next_offer = epoch + lightpaths / 100;
  }
  Editor finisher(data_, guide_, design, Random(monitor_.seed()));
  route_at_any_profit(finisher, monitor_);
  best.offer(finisher.design);
}

void Search::run_epoch(double temperature) {
  const auto copies = static_cast<int>(annealers_.size());
  kernels::parallel_for(copies, copies, [&](int copy, int /*worker*/) {
    Design& design = annealers_[copy].design();
    annealers_[copy].run(epoch_moves_, temperature);
    journals_[copy] = design.journal();
    // The first copy's moves come first in the merged order, so they can stay.
    if (copy > 0) design.roll_back(0);
  });
  kernels::parallel_for(copies, copies, [&](int copy, int /*worker*/) {
    for (int author = copy == 0 ? 1 : 0; author < copies; ++author) {
      std::size_t first = 0;
      for (const std::size_t end : annealers_[author].transactions()) {
        annealers_[copy].design().repeat(journals_[author], first, end);
        first = end;
      }
    }
  });
}

}  // namespace lambdaplan::groom
