// Simulated annealing over ruin-and-recreate moves on one design.
#pragma once

#include "carriage/editor.hpp"
#include "carriage/prospects.hpp"

namespace lambdaplan::carriage {

/// What suits a search depends on whether lightpaths cost anything.
struct Habits {
  /// Each move draws its attitude from between these.
  Attitude least;
  Attitude most;
  /// The shares of the moves that open a lightpath, and that close one.
  double opening;
  double closing;
  /// The chance that a new lightpath replaces another although there is a port for it.
  double swapping;
  /// The chance that it draws a demand that it would save no hop.
  double luring;
};

class alignas(64) Annealer {
 public:
  Annealer(const Model& model, const Guide& guide, const Prospects& prospects,
           const Baseline* baseline, Random random, const optim::Monitor& monitor);

  Editor& editor() { return editor_; }

  void run(int moves, double temperature);

 private:
  bool ruin();
  bool open_somewhere();
  bool open_and_attract(int source, int target);
  void attract(int source, int target, std::size_t hops);
  bool close_somewhere();
  bool eject_around(int demand);
  bool reroute_lightpath();

  [[nodiscard]] std::pair<int, int> pick_pair();
  [[nodiscard]] int pick_lit();
  [[nodiscard]] int pick_weak(const std::vector<int>& trunks);
  [[nodiscard]] double strength(int trunk) const;
  [[nodiscard]] Attitude pick_attitude();

  Editor editor_;
  const Model& model_;
  Design& design_;
  Random& random_;
  const Prospects& prospects_;
  Habits habits_;
};

}  // namespace lambdaplan::carriage
