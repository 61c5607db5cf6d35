// The best plan and the best bounds of a run.
#pragma once

#include <cstdint>
#include <vector>

#include "models/flexgrid/proof.hpp"

namespace lambdaplan::flexgrid {

/// What first fit has learnt of a service: nothing, as the run ended first; too little; or that it
/// would be carried if there were room.
enum class Trial : std::uint8_t { none, unclear, worth_carrying };

/// Keeps the design that leaves out the least of the traffic that comes first, and of those the
/// cheapest. It tells the monitor of each gain.
///
/// The *shortfall* is how much of that traffic is left out although it has routes. The *cost* is
/// that of the lightpaths, and of blocking the other services.
class Incumbent {
 public:
  Incumbent(const Data& data, optim::Monitor& monitor);

  /// The design must be free of clashes. Until there is a plan, the one that lacks the fewest
  /// services that may not be blocked is kept.
  void offer(const Design& design);
  /// The first proof settles which services have no route.
  void offer_cost_proof(const Proof& proof);
  /// Of a network in which nothing costs anything.
  void offer_shortfall_proof(const Proof& proof);
  void offer_least_shortfall(double bound);
  /// Of the plans with no more than the present shortfall.
  void offer_least_cost(double bound);

  [[nodiscard]] const Design& design() const { return design_; }
  [[nodiscard]] double shortfall() const { return standing_.shortfall; }
  /// Infinite while there is no plan.
  [[nodiscard]] double cost() const { return standing_.missing > 0 ? unlimited : standing_.cost; }
  /// Whether a plan with less shortfall may exist.
  [[nodiscard]] bool may_carry_more() const { return least_shortfall() < shortfall(); }
  [[nodiscard]] Priorities priorities() const;
  /// With what the instance charges for all that is blocked.
  [[nodiscard]] double objective() const;
  /// By service: what blocking it adds to the shortfall.
  [[nodiscard]] const std::vector<double>& weights() const { return weights_; }

  /// That of the shortfall if it has prices, and else that of the cost.
  [[nodiscard]] const Proof& telling_proof() const;
  [[nodiscard]] Fields certificate() const;

  /// By service.
  std::vector<Trial> trials;

 private:
  struct Standing {
    std::size_t missing = 0;
    double shortfall = 0;
    double cost = 0;
    double carried = 0;
  };

  /// With a price on each Gbit/s of shortfall, in place of a limit on it.
  struct CostBound {
    double bound;
    double price;
  };

  [[nodiscard]] Standing standing_of(const Design& design) const;
  [[nodiscard]] CostBound bound_from(const Proof& proof) const;
  [[nodiscard]] double least_shortfall() const;
  void weigh_services(const std::vector<double>& least);
  void publish();

  const Data& data_;
  optim::Monitor& monitor_;
  Design design_;
  Standing standing_;
  std::vector<double> weights_;
  /// The traffic that comes first: all of it, and what has no route.
  double offered_ = 0;
  double without_route_ = 0;
  bool knows_routes_ = false;
  Proof cost_proof_{data_};
  /// It may prove more than that one, once more is carried.
  Proof latest_proof_{data_};
  Proof shortfall_proof_{data_};
  double least_cost_ = 0;
  double least_shortfall_ = 0;
};

}  // namespace lambdaplan::flexgrid
