// The relaxation's prices, as the heuristics use them.
#pragma once

#include <vector>

#include "models/groom/data.hpp"

namespace lambdaplan::groom {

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
