#include "models/wireless/scheduler.hpp"

#include <algorithm>

#include "kernels/backend.hpp"

namespace lambdaplan::wireless {

Scheduler::Scheduler(const Data& data, const std::vector<double>& start, PatternSearch& search,
                     optim::Monitor& monitor)
    : data_(data),
      search_(search),
      monitor_(monitor),
      random_(monitor.seed()),
      master_(data, {all_links(data)}, 1, {data.links()}, start, monitor),
      patterns_(48, Pattern(data.channels)) {
  master_.add_paths();
}

void Scheduler::draw_on(const std::vector<TimedPattern>& sets) {
  sets_ = {data_.links()};
  for (const TimedPattern& set : sets) {
    for (const int link : set.pattern.front()) sets_.add(link, 1);
    sets_.end_row();
  }
  set_weights_ = monitor_.backend().sparse_product(sets_, {});
}

/// A good set at random, and for each further channel the one that adds most with the radios left.
Pattern Scheduler::combine(const std::vector<double>& weights) {
  Pattern pattern(data_.channels);
  EquipmentLoad equipment(data_);
  std::vector<double> usable = weights;
  std::vector<double> gains;
  for (std::vector<int>& channel : pattern) {
    for (const int link : sets_.column) usable[link] = equipment.allows(link) ? weights[link] : 0;
    monitor_.in_kernel([&] { set_weights_->multiply(usable, gains); });
    for (double& gain : gains) gain *= 1 + 0.05 * random_.uniform();
    const auto best = std::ranges::max_element(gains) - gains.begin();
    for (int entry = sets_.first[best]; entry < sets_.first[best + 1]; ++entry) {
      const int link = sets_.column[entry];
      if (usable[link] == 0) continue;
      channel.push_back(link);
      equipment.add(link);
    }
  }
  return pattern;
}

void Scheduler::round() {
  master_.add_paths();
  const std::vector<double> weights = master_.link_weights().front();
  const std::vector<TimedPattern>& known = master_.patterns(0);
  for (Pattern& pattern : patterns_) {
    const double draw = random_.uniform();
    if (draw < 0.4 && sets_.rows() > 0) {
      pattern = combine(weights);
    } else if (draw > 0.7 && !known.empty()) {
      pattern = known[random_.below(known.size())].pattern;
    }
  }
  search_.improve(patterns_, weights, 30);
  for (const Pattern& pattern : patterns_) master_.add_pattern(0, pattern, weights);
  master_.improve();
}

}  // namespace lambdaplan::wireless
