// Lightpaths over fibres, and traffic over lightpaths, as the engine sees any model.
#pragma once

#include <vector>

#include "lambdaplan/instance.hpp"
#include "optical/fibre_network.hpp"

namespace lambdaplan::multilayer {

struct Site {
  /// No more than the channels that leave and enter the node, so never unlimited.
  int transmitters = 0;
  int receivers = 0;
  double transmitter_cost = 0;
  double receiver_cost = 0;
  bool grooms = true;
};

/// Traffic that a relaxation cannot tell apart.
struct Commodity {
  int source;
  int target;
  double revenue;
  double grooming_cost;
  /// In its busiest period.
  double volume;
  int first_lot;
  int end_lot;

  /// For one unit of bandwidth.
  [[nodiscard]] double margin(std::size_t hops) const {
    return revenue - grooming_cost * static_cast<double>(hops);
  }
};

/// Identical flows, none of which may be split.
struct Lot {
  /// Of the instance.
  int demand;
  int count;
  double size;
};

/// The traffic that lightpaths may bring to a node in one period.
struct Intake {
  int node;
  double free;
  /// Each unit beyond `free`, up to `most`, has a cost.
  double most;
  double excess_cost;
};

struct Layer {
  /// Sets the sites' limits from the nodes and the section.
  Layer(FibreNetwork network, const Instance& instance, const Fields& section);

  [[nodiscard]] int nodes() const { return fibres.nodes(); }
  [[nodiscard]] int pairs() const { return nodes() * nodes(); }

  /// What a lightpath costs apart from its route.
  [[nodiscard]] double port_cost(int source, int target) const {
    return sites[source].transmitter_cost + sites[target].receiver_cost;
  }

  /// The route is given by its arcs, or by its channels as plane * arcs + arc.
  [[nodiscard]] double lightpath_cost(int source, int target, const Arcs& route) const;

  [[nodiscard]] double lightpath_cost(const OpticalPath& path) const {
    return lightpath_cost(fibres.source_of(path), fibres.target_of(path), path.arcs);
  }

  [[nodiscard]] int pair_of(const OpticalPath& path) const {
    return fibres.source_of(path) * nodes() + fibres.target_of(path);
  }

  /// A model that carries all traffic minimises its cost.
  [[nodiscard]] double objective(double profit) const { return carries_all ? -profit : profit; }

  /// The share of a commodity's volume that flows in a period.
  [[nodiscard]] double profile(int commodity, int period) const {
    return periods == 1 ? 1 : profiles[commodity * periods + period];
  }

  FibreNetwork fibres;
  /// Of one lightpath.
  double capacity = 0;
  std::vector<Site> sites;
  /// By arc.
  std::vector<double> channel_cost;
  std::vector<Commodity> commodities;
  std::vector<Lot> lots;
  /// No commodity may be left, whatever it costs.
  bool carries_all = false;
  int periods = 1;
  std::vector<double> profiles;
  /// Only where there is a limit.
  std::vector<Intake> intakes;
  /// What a full lightpath typically earns or costs.
  double money_scale = 0;
  /// Some optimal plan has between so many lightpaths from one node to another.
  Matrix<int> least_parallel;
  Matrix<int> most_parallel;
};

/// By pair, at source * nodes + target.
using PairSet = std::vector<bool>;

/// What each node sends to each other, in lightpaths.
Matrix<double> pair_volumes(const Layer& layer);

/// Lagrange multipliers, in money.
struct Multipliers {
  Multipliers(const Layer& layer, int planes);

  /// By node.
  std::vector<double> transmitter;
  std::vector<double> receiver;
  /// At plane * arcs + arc.
  std::vector<double> channel;
  /// For one unit of bandwidth, at (period * nodes + source, target).
  Matrix<double> bandwidth;
  /// For one unit of bandwidth, at (period, node).
  Matrix<double> intake;
};

struct PairPrice {
  int pair;
  double price;
};

/// A bound on the profit, with all that it takes to compute it again.
struct Proof {
  /// The rounding rows of some commodities.
  struct Fan {
    std::vector<int> commodities;
    std::vector<PairPrice> links;
  };

  /// Prices of 0 prove that no flow earns more than on one free lightpath.
  Proof(const Layer& layer, int planes);

  double bound = 0;
  Multipliers prices;
  /// Of the rounding rows, for a lightpath's worth of bandwidth. The first two are by node.
  std::vector<double> sent;
  std::vector<double> received;
  /// The periods that those are for.
  std::vector<int> sent_period;
  std::vector<int> received_period;
  std::vector<Fan> fans;
  /// Of the most parallel lightpaths, or if negative of the least.
  std::vector<PairPrice> parallel;
};

/// By arc, averaged over the planes by their wavelengths.
std::vector<double> arc_prices(const Layer& layer, const Planes& planes,
                               const std::vector<double>& channel_prices);

}  // namespace lambdaplan::multilayer
