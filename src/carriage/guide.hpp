// The relaxation's prices, as the search uses them.
#pragma once

#include <vector>

#include "carriage/model.hpp"

namespace lambdaplan::carriage {

struct Guide {
  /// By cost alone.
  explicit Guide(const Model& model) : Guide(model, multilayer::Multipliers(model, 1)) {}
  Guide(const Model& model, const multilayer::Multipliers& prices);

  /// Cost and price together, and above 0.
  std::vector<double> arc_charge;
  /// Of the cheapest route, at (target, node).
  Matrix<double> to_target;
  /// Of the cheapest lightpath, ports included, at (source, target) and at (target, source).
  Matrix<double> charge;
  Matrix<double> charge_into;
};

}  // namespace lambdaplan::carriage
