#include "models/wireless/pattern_search.hpp"

#include <algorithm>
#include <cstring>
#include <utility>

#include "kernels/backend.hpp"
#include "kernels/parallel.hpp"

namespace lambdaplan::wireless {
namespace {

constexpr int nothing = -1;
/// The mean share of one channel's weight that a move may lose.
constexpr double tolerated_loss = 0.003;
constexpr double noise = 0.5;
constexpr int most_compared = 16;
constexpr std::size_t most_candidates = 20'000;

}  // namespace

std::vector<int> heaviest_links(const std::vector<double>& weights, std::size_t most) {
  std::vector<int> links;
  for (int link = 0; link < std::ssize(weights); ++link) {
    if (weights[link] > 0) links.push_back(link);
  }
  std::ranges::stable_sort(links, std::greater(), [&](int link) { return weights[link]; });
  links.resize(std::min(links.size(), most));
  return links;
}

PatternCrew::PatternCrew(const Data& data, const optim::Monitor& monitor, Random random)
    : data_(data),
      monitor_(monitor),
      random_(random),
      kernel_(monitor.backend().interference(data.radio, 1)) {}

void PatternCrew::improve(std::span<Pattern> patterns, const std::vector<double>& weights,
                          const std::vector<int>& candidates, int moves) {
  weights_ = &weights;
  candidates_ = &candidates;
  kernel_->set_candidates(candidates);
  walkers_.clear();
  for (Pattern& pattern : patterns) {
    for (std::vector<int>& channel : pattern) {
      std::erase_if(channel, [&](int link) { return weights[link] <= 0; });
    }
    walkers_.push_back({pattern, pattern, EquipmentLoad(data_), nothing, {}});
  }
  for (int move = 0; move <= moves && !monitor_.expired(); ++move) {
    if (move > 0) std::ranges::for_each(walkers_, [&](Walker& walker) { ruin(walker); });
    recreate();
    for (std::size_t index = 0; index < walkers_.size(); ++index) {
      Walker& walker = walkers_[index];
      const double weight = weight_of(walker.trial, weights);
      if (weight > weight_of(patterns[index], weights)) patterns[index] = walker.trial;
      if (weight >=
          weight_of(walker.current, weights) * (1 - tolerated_loss * random_.exponential() /
                                                        static_cast<double>(walker.trial.size()))) {
        walker.current = walker.trial;
      }
    }
  }
}

/// Picks a link, and clears its surroundings on one channel or on all.
void PatternCrew::ruin(Walker& walker) {
  walker.trial = walker.current;
  walker.favourite =
      std::min(random_.below(candidates_->size()), random_.below(candidates_->size()));
  const int centre = (*candidates_)[walker.favourite];
  const Point& at =
      data_.points[random_.chance(0.5) ? data_.graph().head[centre] : data_.graph().tail[centre]];
  const auto remoteness = [&](int link) {
    const auto squared = [&](const Point& point) {
      return (point.x - at.x) * (point.x - at.x) + (point.y - at.y) * (point.y - at.y);
    };
    return std::min(squared(data_.points[data_.graph().tail[link]]),
                    squared(data_.points[data_.graph().head[link]]));
  };
  const int chosen = random_.below(walker.trial.size());
  for (int channel = 0; channel < std::ssize(walker.trial); ++channel) {
    std::vector<int>& links = walker.trial[channel];
    if (channel != chosen && !random_.chance(0.2)) continue;
    for (int count = 1 + random_.below(4); count > 0 && !links.empty(); --count) {
      links.erase(std::ranges::min_element(links, {}, remoteness));
    }
  }
}

/// Adds a link to each channel of each trial, until none fits anywhere.
void PatternCrew::recreate() {
  for (Walker& walker : walkers_) {
    walker.equipment.assign(walker.trial);
    walker.open_channels.clear();
    for (int channel = 0; channel < std::ssize(walker.trial); ++channel) {
      if (walker.favourite == nothing ||
          walker.trial[channel].size() != walker.current[channel].size() ||
          walker.trial[channel].empty()) {
        walker.open_channels.push_back(channel);
      }
    }
    random_.shuffle(walker.open_channels);
  }
  for (;;) {
    sets_.clear();
    for (const Walker& walker : walkers_) {
      for (const int channel : walker.open_channels) sets_.add(walker.trial[channel]);
    }
    if (sets_.size() == 0) return;
    const double before = monitor_.seconds();
    kernel_->evaluate(sets_, verdicts_);
    kernel_seconds += monitor_.seconds() - before;
    const std::uint8_t* may_join = verdicts_.may_join.data();
    for (Walker& walker : walkers_) {
      for (int& channel : walker.open_channels) {
        const int link = choose(walker, std::exchange(may_join, may_join + candidates_->size()));
        if (link == nothing) {
          channel = nothing;
        } else {
          walker.trial[channel].push_back(link);
          walker.equipment.add(link);
        }
      }
      std::erase(walker.open_channels, nothing);
    }
  }
}

/// The heaviest link that fits, after some noise on the weights.
int PatternCrew::choose(Walker& walker, const std::uint8_t* may_join) {
  const std::vector<int>& candidates = *candidates_;
  if (walker.favourite != nothing && may_join[walker.favourite] != 0 &&
      walker.equipment.allows(candidates[walker.favourite])) {
    return candidates[std::exchange(walker.favourite, nothing)];
  }

  int best = nothing;
  double best_score = 0;
  const std::uint8_t* const end = may_join + candidates.size();
  const auto next = [&](const std::uint8_t* from) {
    return static_cast<const std::uint8_t*>(std::memchr(from, 1, end - from));
  };
  int seen = 0;
  for (const std::uint8_t* fit = next(may_join); fit != nullptr && seen < most_compared;
       fit = next(fit + 1)) {
    const int link = candidates[fit - may_join];
    if ((*weights_)[link] * (1 + noise) <= best_score) break;
    if (!walker.equipment.allows(link)) continue;
    ++seen;
    const double score = (*weights_)[link] * (1 + noise * random_.uniform());
    if (score > best_score) {
      best = link;
      best_score = score;
    }
  }
  return best;
}

PatternSearch::PatternSearch(const Data& data, optim::Monitor& monitor) : monitor_(monitor) {
  constexpr int most_crews = 8;
  for (int crew = 0; crew < std::min(most_crews, monitor.threads()); ++crew) {
    crews_.emplace_back(data, monitor, Random(monitor.seed(), crew));
  }
}

void PatternSearch::improve(std::vector<Pattern>& patterns, const std::vector<double>& weights,
                            int moves) {
  const std::vector<int> candidates = heaviest_links(weights, most_candidates);
  if (candidates.empty()) return;
  const auto count = static_cast<int>(crews_.size());
  kernels::parallel_for(count, count, [&](int crew, int /*worker*/) {
    const std::size_t first = patterns.size() * crew / count;
    crews_[crew].improve(
        std::span(patterns).subspan(first, patterns.size() * (crew + 1) / count - first), weights,
        candidates, moves);
  });
  monitor_.count_kernel_time(std::exchange(crews_.back().kernel_seconds, 0));
}

}  // namespace lambdaplan::wireless
