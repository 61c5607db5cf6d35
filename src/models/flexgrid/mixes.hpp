// The sets of lightpaths that can carry a service over a segment.
#pragma once

#include <optional>

#include "models/flexgrid/data.hpp"

namespace lambdaplan::flexgrid {

/// Fills `menus`, and gives each service its own. A mix is left out if another is as cheap, as
/// narrow and works wherever it does, or if it fits on no link.
void draw_up_menus(Data& data);

/// Also the mixes that are wider but fit into smaller gaps: every one that an optimal plan may
/// need. Nothing if they are more than `most`.
std::optional<std::vector<Modes>> all_mixes(const Data& data, double value, ModeSet modes,
                                            std::size_t most);

}  // namespace lambdaplan::flexgrid
