#pragma once

#include "provision/negotiation.hpp"

namespace lambdaplan::provision {

/// Sets the deal's prices to what one more unit of each pipe would earn each network. They depend
/// only on the sizes and the traffic, not on the rounds before.
void find_shadow_prices(Negotiation& negotiation, Deal& deal);

}  // namespace lambdaplan::provision
