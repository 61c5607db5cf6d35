// Plans that need no relaxation, so that there is a good one at once.
#pragma once

#include <optional>

#include "groom/editor.hpp"
#include "groom/incumbent.hpp"

namespace lambdaplan::groom {

/// Offers stars with their flows routed one by one. Returns them empty, if they promise enough to
/// be packed.
std::optional<Design> offer_stars(const Data& data, const Guide& guide, Incumbent& best,
                                  const optim::Monitor& monitor);

/// Offers lightpaths that carry nothing yet with their flows packed, and then improved greedily.
void offer_packed(const Data& data, const Guide& guide, Design empty, Incumbent& best,
                  optim::Monitor& monitor);

/// Offers `start` improved greedily, and if that rejects most traffic, with a mesh of hubs added.
void offer_greedy(const Data& data, const Guide& guide, Design start, Incumbent& best,
                  const optim::Monitor& monitor);

}  // namespace lambdaplan::groom
