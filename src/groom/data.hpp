// A validated grooming problem, in the form that the solvers read.
#pragma once

#include <vector>

#include "lambdaplan/groom.hpp"
#include "network/fibre_network.hpp"

namespace lambdaplan::groom {

struct Site {
  /// No more than the channels that leave and enter the node, so never unlimited.
  int transmitters;
  int receivers;
  double transmitter_cost;
  double receiver_cost;
  bool grooms;
};

/// The identical flows of one demand.
struct Flows {
  int demand;
  int source;
  int target;
  int count;
  double size;
  double revenue;
  double grooming_cost;

  [[nodiscard]] double earnings(std::size_t hops) const {
    return size * (revenue - grooming_cost * static_cast<double>(hops));
  }
};

/// Flows that differ only in size. A relaxation cannot tell them apart.
struct Commodity {
  int source;
  int target;
  double revenue;
  double grooming_cost;
  double volume;
  /// Its entries in `Data::flows`.
  int first_flows;
  int end_flows;

  /// For one unit of bandwidth.
  [[nodiscard]] double margin(std::size_t hops) const {
    return revenue - grooming_cost * static_cast<double>(hops);
  }
};

struct Data {
  Data(Instance resolved, Fields applied, Notes& notes);

  [[nodiscard]] int nodes() const { return fibres.nodes(); }

  /// What a lightpath costs apart from its route.
  [[nodiscard]] double port_cost(int source, int target) const {
    return sites[source].transmitter_cost + sites[target].receiver_cost;
  }

  /// The route is given by its arcs, or by its channels as plane * arcs + arc.
  [[nodiscard]] double lightpath_cost(int source, int target, const Arcs& route) const;

  /// The entries of `flows` for a node pair run from the first of these up to the second.
  [[nodiscard]] std::pair<int, int> flows_between(int source, int target) const {
    const int pair = source * nodes() + target;
    return {first_flows[pair], first_flows[pair + 1]};
  }

  /// The profit if every flow rode one free lightpath.
  [[nodiscard]] double ideal_profit() const;

  Instance instance;
  /// The scale and rates that were applied to the demands.
  Fields preparation;
  FibreNetwork fibres;
  double capacity;
  std::vector<Site> sites;
  /// By arc.
  std::vector<double> channel_cost;
  /// Only those that could earn something. By node pair, then best earners first, then largest
  /// first.
  std::vector<Flows> flows;
  std::vector<int> first_flows;
  std::vector<Commodity> commodities;
  /// What a full lightpath earns, on average.
  double money_scale = 0;
  /// Some optimal plan has no more lightpaths than this from one node to another.
  Matrix<int> most_parallel;
};

}  // namespace lambdaplan::groom
