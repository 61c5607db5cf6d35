// Reroutes changed traffic on the core of an earlier plan, as in Section V-B.
#pragma once

#include <optional>
#include <string>

#include "models/provision/benders_rounds.hpp"

namespace lambdaplan::provision {

class KeptCore {
 public:
  /// Has the networks route on the earlier pipes, and keep that routing whatever comes later.
  /// Throws InputError if the plan does not fit the core.
  KeptCore(const Data& data, const SavedPlan& earlier, BendersRounds& benders);

  /// Absent if a network cannot carry what it must.
  [[nodiscard]] std::optional<MasterSolution> solution() const;

  /// Turns the outcome of replanning into that of the kept core, and compares the two.
  void conclude(double replan_gain, Plan& plan) const;

 private:
  BendersRounds& benders_;
  MasterSolution solution_;
  /// For each pipe: the highest of the networks' prices, in the solver's units.
  std::optional<ByPipe> earlier_prices_;
  std::optional<std::string> misfit_;
};

}  // namespace lambdaplan::provision
