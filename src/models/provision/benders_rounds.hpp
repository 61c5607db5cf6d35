// The core's side of the exchange: it holds the rounds, and keeps their cuts.
#pragma once

#include <optional>
#include <vector>

#include "models/provision/core_model.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::provision {

/// One network's answer in one round.
struct SubproblemCut : Answer {
  /// Where the cut has infinite prices: it then holds only while none of these links is lit.
  std::vector<int> bridges;
};

/// A plan, but for the routing that the networks keep.
struct MasterSolution : Supply {
  std::vector<ByPipe> prices;
  std::vector<double> utilities;
  double surplus = 0;
};

class BendersRounds {
 public:
  BendersRounds(const Data& data, Clients& clients, optim::Monitor& monitor);

  [[nodiscard]] const Core& core() const { return core_; }
  optim::Monitor& monitor() { return monitor_; }
  PipeRouter& router() { return router_; }
  [[nodiscard]] int networks() const { return static_cast<int>(introductions_.size()); }
  [[nodiscard]] const Introduction& network(int index) const { return introductions_[index]; }
  /// Of all networks together.
  [[nodiscard]] const ByPipe& ceilings() const { return ceilings_; }

  /// Each pipe on its cheapest path at these prices for the links, among those of the scope. The
  /// networks take what they like. Returns the sum of their cuts' constants, or nothing if the
  /// run has ended.
  std::optional<double> quote(const ByLink& link_prices, const Scope& scope);

  /// Gives the networks the sizes, less what breaks the routing rule or overfills a link. Returns
  /// false if the run has ended.
  bool propose(Supply supply);

  /// A round outside the search. It leaves no cut, and it is held even if the run has ended.
  std::vector<Answer> ask_afresh(const std::vector<ByPipe>& sizes);

  /// The networks keep the routing of their last answers, even if a better solution turns up later.
  void commit_to(const MasterSolution& solution);

  void offer_bound(double bound);

  /// Plans and bounds closer than this count as equal.
  [[nodiscard]] double target() const;
  /// How finely the networks work, together.
  void set_tolerance(double tolerance) { tolerance_ = tolerance; }
  [[nodiscard]] std::optional<double> bound() const;
  /// Between the bound and the best plan, in money. Infinite while one is missing.
  [[nodiscard]] double gap() const;

  /// For each round and network.
  [[nodiscard]] const std::vector<std::vector<SubproblemCut>>& cuts() const { return cuts_; }
  [[nodiscard]] const std::optional<MasterSolution>& best() const { return best_; }
  [[nodiscard]] const std::vector<Round>& rounds() const { return rounds_; }

 private:
  Market greet(const Data& data);
  void hold_round(const std::vector<ByPipe>& figures, bool is_quote);
  /// Sizes the paths for what the last answers use, and keeps the result if it is the best plan.
  void try_solution(PipePaths paths);
  [[nodiscard]] std::vector<int> bridges(const Scope& scope) const;

  Core core_;
  Clients& clients_;
  optim::Monitor& monitor_;
  PipeRouter router_;
  std::vector<Introduction> introductions_;
  ByPipe ceilings_;
  double tolerance_;
  std::vector<std::vector<SubproblemCut>> cuts_;
  std::optional<MasterSolution> best_;
  bool is_committed_ = false;
  std::vector<Round> rounds_;
};

}  // namespace lambdaplan::provision
