// Finds the link prices at which the networks ask for just what a scope can give.
#pragma once

#include <optional>
#include <vector>

#include "models/provision/mix_master.hpp"

namespace lambdaplan::provision {

/// Each round quotes the mix master's prices, kept within a box around the best ones so far.
class PriceSearch {
 public:
  /// The scope is not integral. `cuts` are earlier answers worth starting from.
  PriceSearch(BendersRounds& benders, Scope scope, ByLink prices, const std::vector<CutId>& cuts);

  /// Ends when the bound is within `tolerance` of a mix, or not above `floor`, or after so many
  /// rounds. Returns false if the run has ended.
  bool run(int rounds, double tolerance, double floor);

  void set_wavelengths(int link, double least, double most);

  /// No plan in the scope is better.
  [[nodiscard]] double bound() const;
  [[nodiscard]] const ByLink& prices() const { return prices_; }
  [[nodiscard]] const Scope& scope() const { return scope_; }

  /// The master's last solution, which may buy capacity that the scope lacks.
  [[nodiscard]] const std::optional<Mix>& last_mix() const { return mix_; }
  /// The best mix that the scope really holds.
  std::optional<Mix> real_mix();

 private:
  [[nodiscard]] double bound_at(const ByLink& prices, double constant) const;
  void solve_in_box();
  bool try_prices();

  BendersRounds& benders_;
  Scope scope_;
  MixMaster master_;
  ByLink prices_;
  /// The sum of the cuts' constants at `prices_`.
  std::optional<double> constant_;
  double box_;
  std::optional<Mix> mix_;
};

}  // namespace lambdaplan::provision
