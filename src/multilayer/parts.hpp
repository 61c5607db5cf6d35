// Chooses the part of a plan that is solved again.
#pragma once

#include <vector>

#include "multilayer/layer.hpp"
#include "network/random.hpp"

namespace lambdaplan::multilayer {

struct Part {
  /// The lightpaths outside it.
  std::vector<Track> kept;
  /// The pairs that may be lit in their place.
  PairSet pairs;
};

/// The lightpaths that end in a random region. A hub is no part of any, since all would depend on
/// it.
Part choose_part(const Layer& layer, const std::vector<Track>& tracks, const PairSet& candidates,
                 Random& random);

}  // namespace lambdaplan::multilayer
