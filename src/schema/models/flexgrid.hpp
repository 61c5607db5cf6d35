#pragma once

#include "schema/models/common.hpp"

namespace lambdaplan::key {

constexpr Range decibels{.least = -100, .most = 200};

/// The members of a transceiver mode.
namespace mode {

inline constexpr Setting id{.name = "id", .help = "Its name", .kind = Kind::text};
inline constexpr Setting rate{.name = "rate", .help = "Gbit/s", .range = positive};
inline constexpr Setting slots{.name = "slots",
                               .help = "Its width",
                               .kind = Kind::whole,
                               .range = {.least = 1, .most = limits::wavelengths}};
inline constexpr Setting cost{.name = "cost", .help = "Of one transceiver"};
inline constexpr Setting snr_db{
    .name = "snr_db", .help = "The ratio that it needs, in 12.5 GHz", .range = decibels};
inline constexpr Setting baud_gbd{
    .name = "baud_gbd", .help = "Its symbol rate", .range = {.least = 0.1, .most = 1e4}};
inline constexpr Setting power_db{.name = "power_db",
                                  .help = "Its launch power above that of the line's design",
                                  .range = {.least = -30, .most = 30},
                                  .fallback = 0};
inline constexpr Setting trx_type{
    .name = "trx_type", .help = "GNPy's name for its transceiver", .kind = Kind::text};
inline constexpr Setting trx_mode{
    .name = "trx_mode", .help = "GNPy's name for it", .kind = Kind::text};
inline constexpr Setting first_slot{.name = "first_slot",
                                    .help = "The lowest slot that it can take",
                                    .kind = Kind::whole,
                                    .range = {.most = limits::wavelengths - 1},
                                    .fallback = 0};
inline constexpr Setting last_slot{.name = "last_slot",
                                   .help = "The highest slot that it can take",
                                   .kind = Kind::whole,
                                   .range = {.most = limits::wavelengths - 1},
                                   .fallback = limits::wavelengths - 1};
inline constexpr Setting trx_slots{.name = "trx_slots",
                                   .help = "The width of its signal, in the middle of its slots",
                                   .kind = Kind::whole,
                                   .range = slots.range};
inline constexpr Setting tx_power_dbm{.name = "tx_power_dbm",
                                      .help = "What its transmitter puts out",
                                      .range = {.least = -100, .most = 100}};
inline constexpr Setting max_pmd_ps{.name = "max_pmd_ps",
                                    .help = "The most polarisation mode dispersion that it stands",
                                    .fallback = unlimited};
inline constexpr Setting max_pdl_db{.name = "max_pdl_db",
                                    .help = "The most polarisation dependent loss that it stands",
                                    .fallback = unlimited};

/// The width of a mode's signal.
inline double signal_slots(const Fields& mode) {
  return (mode.contains(trx_slots.name) ? trx_slots : slots).number(mode);
}

}  // namespace mode

inline constexpr Setting terminal_snr_db{
    .name = "terminal_snr_db",
    .help = "The ratio that a transmitter and the add and drop ports leave, in 12.5 GHz",
    .range = decibels,
    .fallback = unlimited};
inline constexpr std::array mode_members{
    &mode::id,         &mode::rate,       &mode::slots,     &mode::cost,      &reach_km,
    &mode::snr_db,     &mode::baud_gbd,   &terminal_snr_db, &mode::power_db,  &mode::trx_type,
    &mode::trx_mode,   &mode::first_slot, &mode::last_slot, &mode::trx_slots, &mode::tx_power_dbm,
    &mode::max_pmd_ps, &mode::max_pdl_db};
inline constexpr Setting modes{.name = "modes",
                               .help = "The transceivers, each as id:rate:slots:cost:reach_km",
                               .kind = Kind::records,
                               .members = mode_members};
inline constexpr Setting grid_slots{.name = "slots",
                                    .help = "Slots of 12.5 GHz on each fibre",
                                    .kind = Kind::whole,
                                    .range = {.most = limits::wavelengths},
                                    .fallback = 384,
                                    .on = Element::link};
inline constexpr Setting two_way{.name = "bidirectional",
                                 .help = "A lightpath takes its slots in both directions",
                                 .kind = Kind::boolean,
                                 .fallback = 1};
inline constexpr Setting shared_slots{.name = "shared_slots",
                                      .help = "Parallel links have one set of slots, as in GNPy",
                                      .kind = Kind::boolean};
inline constexpr Setting lightpath_link_cost{.name = "channel_cost",
                                             .help = "The cost of one lightpath on one link",
                                             .fallback = 0,
                                             .on = Element::link};
inline constexpr Setting slot_cost{.name = "slot_cost",
                                   .help = "The cost of one slot on one link",
                                   .fallback = 0,
                                   .on = Element::link};
inline constexpr Setting blocking_cost{.name = "blocking_cost",
                                       .help = "Paid for each Gbit/s that is left out",
                                       .fallback = unlimited,
                                       .on = Element::demand};
/// In the order of `flexgrid::Protection`.
inline constexpr std::array<std::string_view, 4> protections{"none", "link", "node", "partial"};
inline constexpr Setting protection{.name = "protection",
                                    .help = "What a second route must not share with the first",
                                    .kind = Kind::text,
                                    .on = Element::demand,
                                    .choices = protections};
inline constexpr Setting regenerates{.name = "regenerates",
                                     .help = "Whether a node may hold regenerators",
                                     .kind = Kind::boolean,
                                     .fallback = 1,
                                     .on = Element::node};
inline constexpr Setting max_km{.name = "max_km",
                                .help = "The longest route from end to end",
                                .fallback = unlimited,
                                .on = Element::demand};
inline constexpr Setting max_ms{
    .name = "max_ms",
    .help = "The longest delay from end to end, at 4.9 microseconds a km",
    .fallback = unlimited,
    .on = Element::demand};
/// The delay of light in a fibre.
inline constexpr double ms_per_km = 4.9e-3;
inline constexpr Setting margin_db{.name = "margin_db",
                                   .help = "Signal quality that every lightpath keeps in hand",
                                   .range = decibels,
                                   .fallback = 0};

inline constexpr Setting link_snr_db{.name = "snr_db",
                                     .help = "Its own signal to noise ratio, or one for each mode",
                                     .kind = Kind::number_by_name,
                                     .range = decibels,
                                     .on = Element::link};
inline constexpr Setting risks{.name = "risks",
                               .help = "The ducts or other things that it fails with",
                               .kind = Kind::texts,
                               .on = Element::link};
inline constexpr Setting allowed_modes{.name = "modes",
                                       .help = "The ids of the modes that it may use",
                                       .kind = Kind::texts,
                                       .on = Element::demand};
inline constexpr Setting via{.name = "via",
                             .help = "Nodes that its first route visits in order",
                             .kind = Kind::texts,
                             .on = Element::demand};
inline constexpr Setting diverse{
    .name = "diverse",
    .help = "The first routes of demands with the same name share no link and no risk",
    .kind = Kind::text,
    .on = Element::demand};
inline constexpr Setting one_way{
    .name = "one_way",
    .help = "Whether it leaves the other direction of its lightpaths to an opposite demand",
    .kind = Kind::boolean,
    .on = Element::demand};
inline constexpr Setting opposite{.name = "opposite",
                                  .help = "The demand that the other direction carries",
                                  .kind = Kind::text,
                                  .on = Element::demand};

/// The top-level key under which an instance keeps GNPy's equipment files, as one.
inline constexpr std::string_view gnpy_equipment = "gnpy_equipment";
inline constexpr Setting element_uid{.name = "uid", .help = "Its name", .kind = Kind::text};
inline constexpr std::array element_members{&element_uid};
inline constexpr Setting gnpy_line{.name = "gnpy_line",
                                   .help = "GNPy's elements from its source to its target",
                                   .kind = Kind::records,
                                   .on = Element::link,
                                   .members = element_members};
inline constexpr Setting gnpy_line_back{.name = "gnpy_line_back",
                                        .help = "Those of the other direction",
                                        .kind = Kind::records,
                                        .on = Element::link,
                                        .members = element_members};

inline constexpr std::array flexgrid_settings{
    &modes,     &grid_slots,    &two_way,    &lightpath_link_cost,
    &slot_cost, &blocking_cost, &protection, &regenerates,
    &max_km,    &max_ms,        &margin_db,  &terminal_snr_db,
    &scale,     &shared_slots,  &carry_first};
inline constexpr std::array flexgrid_fields{&fibers,        &occupied,  &link_snr_db,   &risks,
                                            &allowed_modes, &via,       &diverse,       &one_way,
                                            &opposite,      &gnpy_line, &gnpy_line_back};

/// In the order of `flexgrid::Method`.
inline constexpr std::array<std::string_view, 2> flexgrid_methods{"auto", "first-fit"};

inline constexpr Schema flexgrid{"flexgrid", flexgrid_settings, flexgrid_fields, Checked::on_use};

}  // namespace lambdaplan::key
