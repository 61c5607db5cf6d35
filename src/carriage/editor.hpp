// The steps of ruin and recreate.
#pragma once

#include <vector>

#include "carriage/router.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::carriage {

class Editor {
 public:
  /// The baseline may be null.
  Editor(const Model& problem, const Guide& prices, const Baseline* baseline, Random stream,
         const optim::Monitor& monitor);
  Editor(const Editor&) = delete;
  Editor& operator=(const Editor&) = delete;

  /// What the search lowers: the cost, the changes at `change_price`, and a fine for waiting
  /// demands.
  [[nodiscard]] double energy() const;

  /// A few demands that compete with this one for lightpaths, at random.
  Chain rivals_of(int demand);

  /// Takes a demand off its lightpaths, and remembers it for `recreate`.
  void eject(int demand);
  /// Darkens one lightpath of a trunk, and ejects what no longer fits. False if all are embedded.
  bool close(int trunk);
  /// Lights a pair that has the ports, and closes up to `most_closed` lightpaths in its way.
  /// Returns the trunk, or `Design::none` with nothing changed.
  int open(int source, int target, std::size_t most_closed);

  /// Closes the lightpaths that were left idle, and routes the remembered demands, large ones
  /// first.
  void recreate(const Attitude& attitude, double disorder);
  /// Forgets the remembered demands and lightpaths.
  void clear();

  void route_waiting(const Attitude& attitude);

  const Model& model;
  const Guide& guide;
  Design design;
  Random random;
  Lighter lighter;
  Router router;
  double change_price = 0;

 private:
  void relieve(int trunk);

  /// With the key that orders them.
  std::vector<std::pair<double, int>> ejected_;
  std::vector<int> touched_;
  std::vector<int> opened_;
  std::vector<int> displaced_;
};

}  // namespace lambdaplan::carriage
