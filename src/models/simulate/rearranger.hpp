// Moves carried flows to admit one that is blocked.
#pragma once

#include <optional>
#include <vector>

#include "base/random.hpp"
#include "models/simulate/policy.hpp"

namespace lambdaplan::simulate {

class Rearranger {
 public:
  Rearranger(const Grooming& grooming, State& state, Groomer& groomer, Random& random)
      : grooming_(grooming), state_(state), groomer_(groomer), random_(random) {}

  /// Carries the flow and returns how many others it moved, or changes nothing.
  std::optional<int> admit(int flow);

 private:
  using Flows = std::vector<int>;

  [[nodiscard]] std::vector<int> lightpaths_at_ends(int source, int target) const;
  [[nodiscard]] Flows to_make_room(int lightpath, double size) const;
  [[nodiscard]] Flows in_the_way(int source, int target);
  std::optional<int> try_moving(Flows moved, int flow);
  void restore(const Flows& moved, const std::vector<std::vector<OpticalPath>>& earlier);
  /// The lightpath on a path, or `State::none`.
  [[nodiscard]] int lit_on(const OpticalPath& path) const;

  const Grooming& grooming_;
  State& state_;
  Groomer& groomer_;
  Random& random_;
};

}  // namespace lambdaplan::simulate
