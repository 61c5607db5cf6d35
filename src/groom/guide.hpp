// The relaxation's prices, as the heuristics use them.
#pragma once

#include <vector>

#include "groom/data.hpp"

namespace lambdaplan::groom {

/// Lagrange multipliers, in money.
struct Multipliers {
  Multipliers(const Data& data, int planes);

  /// By node.
  std::vector<double> transmitter;
  std::vector<double> receiver;
  /// At plane * arcs + arc.
  std::vector<double> channel;
  /// For one unit of bandwidth from one node to another.
  Matrix<double> bandwidth;
};

/// By arc, averaged over the planes by their wavelengths.
std::vector<double> arc_prices(const Data& data, const Planes& planes,
                               const Multipliers& multipliers);

/// In the public form.
Prices zero_prices(const Instance& instance);
Prices to_prices(const Data& data, const Planes& planes, const Multipliers& multipliers);
Multipliers from_prices(const Data& data, const Planes& planes, const Prices& prices);

struct Guide {
  Guide(const Data& data, const Planes& planes, const Multipliers& multipliers);

  /// Cost and price together.
  std::vector<double> arc_charge;
  /// The charge of the cheapest lightpath for a pair, spread over its capacity. No chain of
  /// lightpaths between the two is cheaper.
  Matrix<float> unit_charge;
};

}  // namespace lambdaplan::groom
