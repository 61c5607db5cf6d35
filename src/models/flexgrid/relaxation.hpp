// The bound: column generation over routes, where only the number of slots on a link counts, and
// not which they are.
#pragma once

#include <map>
#include <vector>

#include "models/flexgrid/design.hpp"
#include "models/flexgrid/router.hpp"
#include "optim/first_order_lp.hpp"

namespace lambdaplan::flexgrid {

/// Arcs of which the two routes of a protected service take at most one between them: those of a
/// link, those into a node, or those of a risk at one of its ends.
struct Bottleneck {
  static constexpr int no_node = -1;

  Arcs arcs;
  int node = no_node;
  double toll = 0;
};

/// Multipliers, and the bound that they give.
struct Proof {
  double bound = 0;
  /// By band.
  std::vector<double> prices;
  /// By service.
  std::vector<std::vector<Bottleneck>> bottlenecks;
  /// By service: no route pays less.
  std::vector<double> least = {};

  [[nodiscard]] Tolls tolls(int service) const;
};

class Relaxation {
 public:
  struct Column {
    EquippedRoute route;
    double value = 0;
    int idle_rounds = 0;
  };

  /// Starts from the routes of a design, and offers the monitor each bound that it proves.
  Relaxation(const Data& data, const Design& start, Proof& best, Router& router,
             optim::Monitor& monitor);

  /// Proves a bound at the present prices, and adds the routes that would pay.
  void price();
  /// Moves the routes' values and the prices towards the optimum.
  void improve();
  /// Whether more rounds would gain less than this share.
  [[nodiscard]] bool is_within(double share) const;

  [[nodiscard]] const std::vector<Column>& columns(int service) const {
    return shares_[service].columns;
  }
  /// Summed over the links.
  [[nodiscard]] double slots_in_use() const;
  /// The share of a service that is blocked.
  [[nodiscard]] double blocked(int service) const;
  /// By service: what its cheapest route costs while slots have no price. Infinite if it has none.
  [[nodiscard]] const std::vector<double>& least_costs() const { return least_costs_; }

 private:
  /// The columns' values and `blocked` add up to the service's number of routes.
  struct Shares {
    std::vector<Column> columns;
    double blocked = 0;
    /// What the master pays for blocking. It rises to the true cost while blocking is chosen.
    double blocking_cost = 0;
    /// Those that have a row, by the number that `for_each_bottleneck` gives them.
    std::map<int, Bottleneck> bottlenecks;
  };

  [[nodiscard]] Proof present_multipliers() const;
  [[nodiscard]] double charge(const EquippedRoute& route, int service) const;
  void add_column(int service, const Arcs& route, double dearest);
  void choose_bottlenecks(int service);
  void state(int index);
  void read(int service, int& row, int& column);

  const Data& data_;
  Proof& best_;
  Router& router_;
  optim::Monitor& monitor_;
  std::vector<double> prices_;
  std::vector<Shares> shares_;
  std::vector<double> least_costs_;
  optim::FirstOrderLp lp_;
  double typical_price_ = 0;
  /// By round.
  std::vector<double> bounds_;
  double master_cost_ = unlimited;
};

}  // namespace lambdaplan::flexgrid
