// Simulated annealing over ruin-and-recreate moves on one design.
#pragma once

#include <vector>

#include "groom/editor.hpp"
#include "linked/prospects.hpp"

namespace lambdaplan::groom {

using linked::Prospects;

class alignas(64) Annealer {
 public:
  Annealer(const Data& data, const Guide& guide, const Prospects& prospects, const Design& start,
           Random random);

  Design& design() { return editor_.design; }

  /// Tries some moves. The journal keeps those accepted, which end at `transactions()`.
  void run(int moves, double temperature);
  [[nodiscard]] const std::vector<std::size_t>& transactions() const { return transactions_; }

 private:
  bool propose();
  bool open_somewhere();
  bool open_displacing(int source, int target);
  bool close_somewhere();
  bool eject_somewhere();
  bool retrack();
  [[nodiscard]] std::pair<int, int> pick_pair();
  [[nodiscard]] int pick_weak(const std::vector<int>& lightpaths);

  Editor editor_;
  const Prospects& prospects_;
  std::vector<std::size_t> transactions_;
};

}  // namespace lambdaplan::groom
