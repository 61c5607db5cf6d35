// Packs whole flows onto a fixed set of lightpaths.
//
// The relaxation fills its lightpaths exactly by splitting flows, and rounding that down wastes a
// tenth of the room. Here flows move one at a time between their few good chains while capacity is
// only a penalty: an augmented Lagrangian that stiffens until it is a wall. Large flows settle
// first and small ones then close the gaps.
#pragma once

#include <vector>

#include "groom/editor.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::groom {

class Packer {
 public:
  /// `prices` are for one unit of bandwidth, and near optimal for the lightpaths of `design`.
  /// Leaves out the traffic that it has not come to when the monitor expires.
  Packer(const Data& data, const Design& design, const Matrix<double>& prices, Random random,
         const optim::Monitor& monitor);

  /// Anneals over a number of passes in proportion to `effort`, or until the run's share `until` is
  /// spent.
  void anneal(double effort, double until, optim::Monitor& monitor);

  /// Carries the flows as packed, less any that still do not fit. The design must carry nothing.
  void load(Editor& editor) const;

 private:
  /// All lightpaths of a node pair, in units of one lightpath and of `Data::money_scale`.
  struct Trunk {
    float excess;
    float price;
  };

  /// A chain of trunks. The empty one is rejection.
  struct Option {
    int first_trunk;
    int end_trunk;
    float margin;
  };

  /// An entry of `Data::flows`, with a count for each option of its commodity.
  struct Item {
    int flows;
    int first_option;
    int options;
    int first_count;
    int count;
    float size;
  };

  void add_commodity(const Commodity& commodity, const std::vector<Chain>& chains,
                     const Matrix<int>& trunk_of);
  void shift(const Item& item, int option, int change);
  void reconsider(const Item& item, float stiffness, float temperature);

  const Data& data_;
  Random random_;
  std::vector<Trunk> trunks_;
  std::vector<int> pair_of_trunk_;
  std::vector<int> option_trunks_;
  std::vector<Option> options_;
  std::vector<Item> items_;
  std::vector<int> counts_;
};

}  // namespace lambdaplan::groom
