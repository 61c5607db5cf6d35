#include "models/wireless/all_patterns.hpp"

#include <set>

#include "models/wireless/occupancy.hpp"

namespace lambdaplan::wireless {
namespace {

constexpr int most_links = 200;
constexpr int most_visits = 100'000;
constexpr std::size_t most_patterns = 20'000;

class Enumeration {
 public:
  Enumeration(const Data& data, const optim::Monitor& monitor)
      : data_(data),
        monitor_(monitor),
        channels_(data.channels, ChannelLoad(data)),
        equipment_(data) {}

  std::vector<TimedPattern> run() {
    extend(0, 0);
    return overflowed() ? std::vector<TimedPattern>() : std::move(patterns_);
  }

 private:
  [[nodiscard]] bool overflowed() const {
    return visits_ > most_visits || patterns_.size() > most_patterns;
  }

  bool try_add(int channel, int link) {
    return equipment_.allows(link) && !channels_[channel].silences(link) &&
           channels_[channel].try_add(link);
  }

  /// Links rise within a channel, and the first links of the channels do not fall.
  void extend(int channel, int first_link) {
    visits_ += monitor_.expired() ? most_visits : 1;
    keep_if_full();
    const auto branch = [&](int onto, int from) {
      for (int link = from; link < data_.links() && !overflowed(); ++link) {
        if (!try_add(onto, link)) continue;
        equipment_.add(link);
        extend(onto, link + 1);
        equipment_.remove_last();
        channels_[onto].remove_last();
      }
    };
    branch(channel, first_link);
    if (channel + 1 < data_.channels && first_link > 0) {
      branch(channel + 1, channels_[channel].links().front());
    }
  }

  void keep_if_full() {
    Pattern pattern;
    std::multiset<int> links;
    for (int channel = 0; channel < data_.channels; ++channel) {
      for (int link = 0; link < data_.links(); ++link) {
        if (try_add(channel, link)) return channels_[channel].remove_last();
      }
      if (channels_[channel].links().empty()) break;
      pattern.push_back(channels_[channel].links());
      links.insert(pattern.back().begin(), pattern.back().end());
    }
    if (seen_.emplace(links.begin(), links.end()).second) patterns_.push_back({std::move(pattern)});
  }

  const Data& data_;
  const optim::Monitor& monitor_;
  std::vector<ChannelLoad> channels_;
  EquipmentLoad equipment_;
  std::set<std::vector<int>> seen_;
  std::vector<TimedPattern> patterns_;
  int visits_ = 0;
};

}  // namespace

std::vector<TimedPattern> all_patterns(const Data& data, const optim::Monitor& monitor) {
  return data.links() > most_links ? std::vector<TimedPattern>() : Enumeration(data, monitor).run();
}

}  // namespace lambdaplan::wireless
