// Rounds of a search, each with several times the effort of the last.
#pragma once

#include <algorithm>

#include "optim/monitor.hpp"

namespace lambdaplan::optim {

class Rounds {
 public:
  explicit Rounds(const Monitor& monitor) : monitor_(monitor), began_(monitor.spent()) {}

  [[nodiscard]] int index() const { return index_; }
  [[nodiscard]] double effort() const { return effort_; }

  [[nodiscard]] bool goes_on() const {
    return !monitor_.stop_reason() && (futile_ < 2 || effort_ <= effort_to_give_up);
  }

  void end_round(bool has_gained) {
    ++index_;
    futile_ = has_gained ? 0 : futile_ + 1;
    // If there is no time for the next two rounds, the next one stretches to the end.
    const double next = growth * (monitor_.spent() - began_);
    effort_ = monitor_.spent() + 3 * next < 1 ? std::min(effort_ * growth, unlimited_effort)
                                              : unlimited_effort;
    began_ = monitor_.spent();
  }

 private:
  static constexpr double growth = 4;
  /// Before this effort, a round that finds nothing says little.
  static constexpr double effort_to_give_up = 256;
  static constexpr double unlimited_effort = 1e6;

  const Monitor& monitor_;
  double began_;
  int index_ = 0;
  int futile_ = 0;
  double effort_ = 1;
};

}  // namespace lambdaplan::optim
