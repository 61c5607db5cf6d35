// The inner counterpart of the cut master: the best supply if each network could only mix its
// earlier answers. Utilities are concave, so its optimum is a plan, and its duals price the links.
#pragma once

#include <optional>
#include <vector>

#include "models/provision/benders_rounds.hpp"
#include "optim/linear_solver.hpp"

namespace lambdaplan::provision {

/// A network's answer in a round.
struct CutId {
  int round;
  int network;
};

struct Mix {
  Supply supply;
  double value = 0;
  ByLink link_prices;
  /// No capacity was traded, so the supply and the value are real.
  bool fits = true;
  std::vector<CutId> ingredients;
};

class MixMaster {
 public:
  /// If the scope lists no paths, they are generated as the prices call for them.
  MixMaster(BendersRounds& benders, const Scope& scope, const std::vector<CutId>& cuts);

  void add_last_round();

  /// Keeps each link's price within a range, by trading capacity at its ends. Not for an integral
  /// scope.
  void confine_prices(const ByLink& lowest, const ByLink& highest);
  void free_prices();
  void set_wavelengths(int link, double least, double most);

  std::optional<Mix> solve(const optim::LinearLimits& limits = {});

 private:
  struct Column {
    CutId recorded;
    int index;
  };

  optim::LinearModel build(Scope scope);
  void add(CutId id);
  [[nodiscard]] ByLink link_prices(const optim::LinearResult& solved) const;
  /// Those that are cheaper than their pipe's `worth`. Says whether any is new.
  bool add_cheapest_paths(ByLink prices, const ByPipe& worth);

  BendersRounds& benders_;
  bool generates_paths_;
  ByLink most_wavelengths_;
  ByLink highest_prices_;
  std::optional<CoreModel> core_model_;
  std::vector<int> mix_rows_;
  std::vector<int> buy_columns_;
  std::vector<int> sell_columns_;
  std::vector<Column> columns_;
  optim::LinearSolver solver_;
};

}  // namespace lambdaplan::provision
