// Schedules with free shares. While the ascent's weights settle, the patterns that its walkers pass
// through serve each link about as much as the routes ask, and the master makes that exact.
#pragma once

#include <optional>

#include "models/wireless/ascent.hpp"
#include "models/wireless/master.hpp"

namespace lambdaplan::wireless {

class Scheduler {
 public:
  Scheduler(const Data& data, optim::Monitor& monitor);

  /// Goes on from where the last search ended.
  void search(const Allowance& allowance);

  /// Column generation from the best schedule. It is slow to move a large mesh, but takes a small
  /// one to its optimum. The simplex method does it while that is affordable and gains.
  void generate_columns(const Allowance& allowance);
  /// Has HiGHS find the same multiple with few patterns, if that is quick.
  void simplify();

  /// It is valid from the start, and after a search that the run's end cut short.
  [[nodiscard]] const Timetable& best() const { return best_; }
  [[nodiscard]] const Market& market() const { return market_; }

 private:
  Timetable sample(const Allowance& allowance);
  void share_out(Timetable samples, const Allowance& allowance);
  bool generate_by_simplex(const Allowance& allowance);
  void generate_by_first_order(const Allowance& allowance);
  [[nodiscard]] double exact_work(const Timetable& timetable) const;
  void make_exact(Timetable rough, double most_work);
  void keep_if_better(Timetable timetable);

  const Data& data_;
  optim::Monitor& monitor_;
  Market market_;
  std::optional<Ascent> ascent_;
  std::optional<Master> master_;
  double effort_so_far_ = 0;
  Timetable best_;
};

}  // namespace lambdaplan::wireless
