// The vectorised core of the CPU shortest-path kernel: a block of trees, one in each lane.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

#include "kernels/shortest_paths.hpp"

namespace lambdaplan::kernels::cpu {

constexpr int block_lanes = 16;

/// Arrays that hold a row for each node have `block_lanes` entries in a row.
template <class Real>
struct TreeBlock {
  const Adjacency* incoming;
  const Adjacency* outgoing;
  const int* roots;            ///< The source of each lane.
  std::span<const int> order;  ///< The nodes that the roots can reach, nearest first.
  const Real* weights;         ///< A row for each incoming slot...
  std::size_t weight_stride;   ///< ...this far apart.
  Real* distances;
  int* predecessors;    ///< Null when they are not wanted.
  std::uint8_t* stale;  ///< Scratch: a flag for each node.
  Real* arcs;           ///< Scratch: two rows for each node.
  int* unsettled;       ///< Scratch: an entry for each node.
};

void grow_trees(const TreeBlock<float>& block);
void grow_trees(const TreeBlock<double>& block);

/// The instruction set that run-time dispatch chose.
std::string vector_target();

}  // namespace lambdaplan::kernels::cpu
