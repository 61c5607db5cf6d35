// Inequalities that the mean activity of the links keeps in every schedule.
#pragma once

#include <vector>

#include "kernels/sparse_product.hpp"
#include "models/wireless/data.hpp"

namespace lambdaplan::wireless {

/// Each row times the arcs' loads is at most the airtime.
using LoadRows = kernels::SparseMatrix;

/// The radios of some nodes and the channels of some edges, added up. If it is halved and rounded
/// down, it is a blossom inequality. Or else one wire.
struct EquipmentLimit {
  std::vector<int> nodes = {};
  std::vector<int> edges = {};
  bool is_halved = false;
  int wire = kernels::no_arc;

  /// The links that count, and how many transmissions on them there can be at once.
  [[nodiscard]] std::vector<int> links(const Data& data) const;
  [[nodiscard]] int most(const Data& data) const;

  bool operator==(const EquipmentLimit&) const = default;
};

std::vector<EquipmentLimit> wire_limits(const Data& data);

/// The wires, the radios, (4.21) in Huang's thesis, and the link channels that those do not imply,
/// (4.22).
std::vector<EquipmentLimit> equipment_limits(const Data& data);

/// Adds some blossom inequalities that the activities violate, unless there are many already.
void add_blossoms(const Data& data, const std::vector<double>& activity,
                  std::vector<EquipmentLimit>& limits);

LoadRows rows_of(const Data& data, const std::vector<EquipmentLimit>& limits);
inline LoadRows equipment_rows(const Data& data) { return rows_of(data, equipment_limits(data)); }

/// Adds what the rows charge at these prices to each arc's length.
void add_charges(const LoadRows& rows, const std::vector<double>& prices,
                 std::vector<double>& lengths);

/// Adds up to `most` interference rows that the activities violate, and returns how many: (4.23)
/// with the least valid M, or under the protocol model the links that all conflict around a node.
int add_interference_rows(const Data& data, const std::vector<double>& activity, int most,
                          LoadRows& rows);

/// The same for blossom inequalities.
int add_blossom_rows(const Data& data, const std::vector<double>& activity, int most,
                     LoadRows& rows);

}  // namespace lambdaplan::wireless
