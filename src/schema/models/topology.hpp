#pragma once

#include "schema/models/common.hpp"

namespace lambdaplan::key {

inline constexpr Setting embed_physical{.name = "embed_physical",
                                        .help = "Every link carries a one-hop lightpath each way",
                                        .kind = Kind::boolean};
inline constexpr Setting stretch{
    .name = "stretch",
    .help = "A lightpath's length, at most, over that of the shortest path",
    .range = {.least = 1},
    .fallback = unlimited};
inline constexpr Setting single_path{
    .name = "single_path", .help = "No demand is split", .kind = Kind::boolean};

inline constexpr std::array topology_settings{
    &capacity, &max_load,       &wavelengths, &transmitters, &receivers,
    &reach_km, &embed_physical, &stretch,     &single_path,  &scale};
inline constexpr std::array topology_fields{&fibers, &occupied};

/// In the order of `topology::Method`.
inline constexpr std::array<std::string_view, 4> topology_methods{"auto", "milp", "single-hop",
                                                                  "multi-hop"};

inline constexpr Schema topology{"topology", topology_settings, topology_fields};

}  // namespace lambdaplan::key
