// Fields and settings that several models share.
#pragma once

#include <array>

#include "schema/setting.hpp"

namespace lambdaplan::key {

inline constexpr Setting name{
    .name = "name", .help = "A label for reports", .kind = Kind::text, .on = Element::node};
inline constexpr Setting aliases{.name = "aliases",
                                 .help = "Other names that a file of demands may use",
                                 .kind = Kind::texts,
                                 .on = Element::node};
inline constexpr Setting lon{.name = "lon",
                             .help = "Degrees east",
                             .range = {.least = -360, .most = 360},
                             .on = Element::node};
inline constexpr Setting lat{.name = "lat",
                             .help = "Degrees north",
                             .range = {.least = -90, .most = 90},
                             .on = Element::node};
inline constexpr Setting x{.name = "x", .help = "Metres", .range = any_sign, .on = Element::node};
inline constexpr Setting y{.name = "y", .help = "Metres", .range = any_sign, .on = Element::node};
inline constexpr Setting length_km{.name = "length_km", .help = "Length", .on = Element::link};
inline constexpr Setting installed{.name = "installed_capacity",
                                   .help = "The capacity that it has today, in each direction",
                                   .fallback = unlimited,
                                   .on = Element::link};
inline constexpr Setting status{.name = "status",
                                .help = "Only a link that is in service is used",
                                .kind = Kind::text,
                                .on = Element::link};
inline constexpr Setting value{.name = "value", .help = "Bandwidth", .on = Element::demand};
inline constexpr Setting values{.name = "values",
                                .help = "Bandwidth in each period",
                                .kind = Kind::numbers,
                                .on = Element::demand};
inline constexpr Setting count{.name = "count",
                               .help = "Identical flows",
                               .kind = Kind::whole,
                               .range = {.most = limits::flows},
                               .fallback = 1,
                               .on = Element::demand};

/// What an element may have under any model.
inline constexpr std::array common_fields{&name,      &aliases,   &lon,    &lat,   &x,    &y,
                                          &length_km, &installed, &status, &value, &count};

inline constexpr Setting capacity{
    .name = "capacity", .help = "What one lightpath carries", .range = positive};
inline constexpr Setting max_load{.name = "max_load",
                                  .help = "The share of a lightpath that may be used",
                                  .range = {.most = 1, .excludes_least = true},
                                  .fallback = 1};
inline constexpr Setting wavelengths{.name = "wavelengths",
                                     .help = "Wavelengths for each fibre and direction",
                                     .kind = Kind::whole,
                                     .range = {.most = limits::wavelengths},
                                     .on = Element::link};
inline constexpr Setting fibers{.name = "fibers",
                                .help = "Fibres in each direction",
                                .kind = Kind::whole,
                                .range = {.most = limits::fibers},
                                .fallback = 1,
                                .on = Element::link};
inline constexpr Setting occupied{.name = "occupied",
                                  .help = "Wavelengths already taken, in both directions",
                                  .kind = Kind::wholes,
                                  .range = {.most = limits::wavelengths - 1},
                                  .on = Element::link};
inline constexpr Setting transmitters{.name = "transmitters",
                                      .help = "Lightpaths that may start at a node",
                                      .kind = Kind::whole,
                                      .fallback = unlimited,
                                      .on = Element::node};
inline constexpr Setting receivers{.name = "receivers",
                                   .help = "Lightpaths that may end at a node",
                                   .kind = Kind::whole,
                                   .fallback = unlimited,
                                   .on = Element::node};
inline constexpr Setting reach_km{
    .name = "reach_km", .help = "The longest lightpath", .fallback = unlimited};
inline constexpr Setting carry_first{
    .name = "carry_first",
    .help = "Carries all that fits, whether or not it pays, and then as cheaply as it can",
    .kind = Kind::boolean};
inline constexpr Setting scale{
    .name = "scale", .help = "Multiplies every demand's value", .range = positive, .fallback = 1};

}  // namespace lambdaplan::key
