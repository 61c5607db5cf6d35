#pragma once

#include "schema/models/common.hpp"

namespace lambdaplan::key {

inline constexpr std::array<std::string_view, 3> strategies{"joint", "peak", "independent"};
inline constexpr std::array<std::string_view, 3> roles{"both", "router", "switch"};

inline constexpr Setting router_capacity{
    .name = "router_capacity",
    .help = "The traffic that may arrive at a node in one period",
    .fallback = unlimited,
    .on = Element::node};
inline constexpr Setting switch_size{.name = "switch_size",
                                     .help = "Lightpaths that may pass through a node",
                                     .kind = Kind::whole,
                                     .fallback = unlimited,
                                     .on = Element::node};
inline constexpr Setting packet_cost{
    .name = "packet_cost",
    .help = "For a lightpath's worth of traffic arriving at a router",
    .fallback = 3};
inline constexpr Setting switch_cost{
    .name = "switch_cost", .help = "For a lightpath passing through a node", .fallback = 1};
inline constexpr Setting lightpath_cost{
    .name = "lightpath_cost", .help = "For each lightpath", .fallback = 1};
inline constexpr Setting knee{.name = "knee",
                              .help = "The share of a router or switch from which it costs more",
                              .range = {.most = 1},
                              .fallback = 0.8};
inline constexpr Setting steepness{.name = "steepness",
                                   .help = "How many times as much it costs beyond the knee",
                                   .range = {.least = 1, .most = 1e6},
                                   .fallback = 10};
inline constexpr Setting bidirectional{
    .name = "bidirectional",
    .help = "Lightpaths come in opposite pairs on the same links",
    .kind = Kind::boolean};
inline constexpr Setting split{
    .name = "split",
    .help = "A demand may take several routes, in the same shares in every period",
    .kind = Kind::boolean};
inline constexpr Setting strategy{
    .name = "strategy",
    .help = "One plan for all periods, one for each demand's peak, or one for each period",
    .kind = Kind::text,
    .choices = strategies};
inline constexpr Setting role{
    .name = "role",
    .help = "A router only ends lightpaths, and a switch only passes them on",
    .kind = Kind::text,
    .on = Element::node,
    .choices = roles};

inline constexpr std::array multiperiod_settings{
    &capacity,        &max_load,      &wavelengths, &transmitters, &receivers,      &reach_km,
    &router_capacity, &switch_size,   &packet_cost, &switch_cost,  &lightpath_cost, &knee,
    &steepness,       &bidirectional, &split,       &strategy,     &scale};
inline constexpr std::array multiperiod_fields{&fibers, &occupied, &role, &values};

/// In the order of `multiperiod::Method`.
inline constexpr std::array<std::string_view, 2> multiperiod_methods{"auto", "blocks"};

inline constexpr Schema multiperiod{"multiperiod", multiperiod_settings, multiperiod_fields};

}  // namespace lambdaplan::key
