// What topology and multiperiod have in common: all traffic is carried at least cost, and every
// node converts wavelengths, so that a fibre only limits how many lightpaths cross it.
#pragma once

#include <span>
#include <vector>

#include "lambdaplan/instance.hpp"
#include "multilayer/layer.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::carriage {

/// A use that may not exceed `most`, and whose units cost more beyond `knee`.
struct Allowance {
  double knee = unlimited;
  double most = unlimited;

  [[nodiscard]] double excess(double use) const { return use > knee ? use - knee : 0; }
};

/// What a model sets before its traffic.
struct Rules {
  /// For a unit of mean traffic on one lightpath, for a lightpath, and for its passing a node.
  double hop_cost = 0;
  double opening_cost = 0;
  double switch_cost = 0;
  /// A unit beyond a knee costs this many times as much.
  double steepness = 1;
  /// The lightpaths of a node pair share their capacity. Splitting needs that.
  bool pools = false;
  bool splits = false;
  bool bidirectional = false;
  /// Every link carries a one-hop lightpath each way.
  bool embeds = false;
  double stretch = unlimited;
  /// By node, and empty if all are alike: both ending and passing lightpaths, without limit.
  std::vector<bool> ends = {};
  std::vector<bool> passes = {};
  std::vector<Allowance> routers = {};
  std::vector<Allowance> switches = {};
};

/// A demand of the instance, under the same index.
struct Traffic {
  int source;
  int target;
  double mean;
  double peak;
};

/// With `bidirectional`, the opposite of an arc is the one with the last bit flipped.
struct Model : multilayer::Layer, Rules {
  /// The instance must outlive the model. Throws InputError.
  Model(const Instance& given, const Fields& section, Rules rules);

  /// By demand and period.
  void set_traffic(Matrix<double> by_period);

  [[nodiscard]] int source_of(const Arcs& route) const { return fibres.graph.tail[route.front()]; }
  [[nodiscard]] int target_of(const Arcs& route) const { return fibres.graph.head[route.back()]; }
  [[nodiscard]] static Arcs opposite(const Arcs& route);

  /// The question is then which to light, rather than how few.
  [[nodiscard]] bool has_free_lightpaths() const { return opening_cost + switch_cost == 0; }

  /// The demands with traffic from one node to another.
  [[nodiscard]] std::span<const int> demands_between(int source, int target) const {
    const int pair = source * nodes() + target;
    return std::span(active).subspan(first_active_[pair],
                                     first_active_[pair + 1] - first_active_[pair]);
  }

  /// Over paths that pass only through nodes that let lightpaths pass.
  [[nodiscard]] Matrix<double> distances(const std::vector<double>& weights) const;

  const Instance* instance;
  /// By arc, in what the reach and the stretch are measured in.
  std::vector<double> lengths;
  /// Of a lightpath, by source and target. `longest` is infinite if `limits_length` is false.
  Matrix<double> shortest;
  Matrix<double> longest;
  bool limits_length = false;
  bool limits_routers = false;
  std::vector<Traffic> traffic;
  Matrix<double> loads;
  /// The demands that have traffic, by node pair.
  std::vector<int> active;

 private:
  void measure_lengths();
  void set_parallel_limits();

  std::vector<int> first_active_;
};

/// A share of a demand, on a chain of lightpaths. Where they pool, any one stands for its pair.
struct Ride {
  int demand;
  double share;
  std::vector<int> lightpaths;
};

/// With `bidirectional`, each lightpath with an even index is followed by its opposite.
struct Solution {
  std::vector<Arcs> lightpaths;
  std::vector<Ride> rides;
};

/// Replaces each entry of the rides' `lightpaths` by its number in `numbers`. A ride over one that
/// is -1 there is a rounding trace of an LP, and is dropped.
void renumber(std::vector<Ride>& rides, const std::vector<int>& numbers);

}  // namespace lambdaplan::carriage
