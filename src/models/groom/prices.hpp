// The relaxation's prices, to and from the form in which a plan has them.
#pragma once

#include "models/groom/data.hpp"

namespace lambdaplan::groom {

/// Under `carry_first` a price is in traffic while some is left out, and else in cost.
struct PriceMeaning {
  /// A saved price is divided by this.
  double unit;
  /// What one more of something would do.
  std::string_view effect;
};

PriceMeaning meaning_of_prices(const SavedPlan& plan);

Prices zero_prices(const Instance& instance);
Prices to_prices(const Data& data, const Planes& planes, const Multipliers& multipliers);
Multipliers from_prices(const Data& data, const Planes& planes, const Prices& prices);

}  // namespace lambdaplan::groom
