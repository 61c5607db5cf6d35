// A data network's subproblem (30), in one form for all five utilities.
#pragma once

#include <vector>

#include "models/provision/curve.hpp"
#include "models/provision/data.hpp"
#include "models/provision/exchange.hpp"
#include "optim/linear_model.hpp"

namespace lambdaplan::provision {

/// Maximises the summed values of the items. Items and routes enter rows, each with an upper limit:
///
///   demand:  its items - its routes <= 0, or <= -value if it must be carried in full
///   link:    its headroom + its routes <= capacity
///   pipe:    its routes <= size
///
/// An item is a demand's bandwidth, the common multiple of all demands (`concurrent`), or a link's
/// headroom (`delay`).
struct Program {
  /// Throws InputError if the surplus has no finite optimum.
  Program(const Data& data, const DataNetwork& network, const Tariff& tariff);

  struct Edge {
    /// Into the instance's demands or links, or into the tariff's pipes.
    int index;
    int source;
    int target;
  };

  struct Item {
    Curve curve;
    optim::Terms rows;
  };

  [[nodiscard]] int link_row(int link) const { return static_cast<int>(demands.size()) + link; }
  [[nodiscard]] int first_pipe_row() const { return link_row(static_cast<int>(links.size())); }
  [[nodiscard]] int rows() const { return first_pipe_row() + static_cast<int>(pipes.size()); }
  [[nodiscard]] bool carries_in_full() const { return utility == Utility::delay; }

  Utility utility;
  /// The ends of edges count from 0 up to this, and not as in the instance.
  int nodes = 0;
  /// Only those that can matter.
  std::vector<Edge> demands;
  std::vector<Edge> links;
  std::vector<Edge> pipes;
  std::vector<Item> items;
  /// Of the demand and link rows.
  std::vector<double> limits;
  ByPipe ceilings;
  /// By demand: it must get its share, but is so small that a solver's tolerances pass over it.
  std::vector<bool> is_thin;
};

/// What a proposal makes of the rows.
struct RowTerms {
  RowTerms(const Program& program, const Proposal& proposal);

  /// The row's price is given, and its limit does not count. An infinite price closes a pipe.
  [[nodiscard]] bool is_quoted(int row) const { return quotes[row] >= 0; }

  std::vector<double> limits;
  /// Negative where the row is not quoted.
  std::vector<double> quotes;
};

}  // namespace lambdaplan::provision
