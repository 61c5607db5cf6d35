#include "models/flexgrid/choices.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "models/choices.hpp"
#include "optical/equipment.hpp"
#include "optical/link_noise.hpp"
#include "schema/computed.hpp"
#include "schema/demands.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::flexgrid {
namespace {

struct CatalogueEntry {
  double rate;
  int slots;
  double baud_gbd;
  double snr_db;
  double reach_km;
  double cost;
};

/// From the optical specification of OpenROADM 6.0. The reach is its limit on dispersion, at
/// 16.7 ps/nm/km. The costs are assumptions.
constexpr auto catalogue = std::to_array<CatalogueEntry>({{100, 4, 31.6, 12, 2870, 0.6},
                                                          {200, 4, 31.6, 20.5, 1440, 0.6},
                                                          {200, 7, 63.1, 16, 1440, 1},
                                                          {300, 7, 63.1, 21, 1080, 1},
                                                          {400, 7, 63.1, 24, 720, 1},
                                                          {400, 12, 118.2, 17.2, 1440, 1.6},
                                                          {600, 12, 118.8, 21.8, 1320, 1.6},
                                                          {800, 13, 131.3, 25.1, 1200, 1.6},
                                                          {800, 12, 118.2, 27, 720, 1.6}});
constexpr double catalogue_margin_db = 2;

List catalogue_modes() {
  List modes;
  for (const CatalogueEntry& entry : catalogue) {
    const std::string id = fmt::format("{}G-{:.0f}", entry.rate, entry.baud_gbd);
    // The power is in proportion to the width, and that of the design in 50 GHz.
    const double power_db = std::round(100 * optical::to_db(entry.slots / 4.0)) / 100;
    modes.emplace_back(Fields{{"id", id},
                              {"rate", entry.rate},
                              {"slots", entry.slots},
                              {"cost", entry.cost},
                              {"reach_km", entry.reach_km},
                              {"snr_db", entry.snr_db},
                              {"baud_gbd", entry.baud_gbd},
                              {"power_db", power_db},
                              {"trx_type", "OpenROADM6"},
                              {"trx_mode", id}});
  }
  return modes;
}

void choose_catalogue(Instance& instance, Notes& notes) {
  Fields& section = instance.settings[std::string(key::flexgrid.model)];
  const Fields given = section;
  section.set(key::modes.name, catalogue_modes());
  notes.remarks.push_back(
      fmt::format("chose the {} modes of OpenROADM 6.0, from 100 to 800 Gbit/s, whose costs are "
                  "assumptions; `modes` or `equipment` gives others",
                  catalogue.size()));
  Chooser(instance, key::flexgrid, notes)
      .choose({{&key::margin_db, catalogue_margin_db},
               {&key::terminal_snr_db, optical::catalogue_terminal_snr_db(instance)}},
              "for those modes, with the noise of adding and dropping");
  // Both give way to those of an equipment file.
  for (const std::string_view name : {key::margin_db.name, key::terminal_snr_db.name}) {
    if (!given.contains(name)) set_computed(section, name, *section.get<double>(name));
  }
}

}  // namespace

void settle_traffic_unit(Instance& instance, Notes& notes) {
  if (const double unit = instance.unit_gbps; unit > 0) {
    if (unit == 1) return;
    scale_demands(instance, unit);
    for (Demand& demand : instance.demands)
      demand.fields.set(key::value.name, rounded(key::value.number(demand.fields)));
    instance.unit_gbps = 1;
    notes.remarks.push_back(fmt::format("the values are multiplied by {:g} to give Gbit/s", unit));
    return;
  }
  if (instance.origin.empty()) return;
  double total = 0;
  double services = 0;
  for (const Demand& demand : instance.demands) {
    total += peak_volume(demand);
    if (peak_volume(demand) > 0) services += key::count.number(demand.fields);
  }
  if (services == 0) return;
  // The user's figures stand if they could be services in Gbit/s.
  const double mean = total / services;
  const bool is_plausible = mean >= 1 && mean <= 3000;
  const double scale =
      is_plausible ? 1 : rounded(std::pow(10.0, std::round(std::log10(100 / mean))));
  Chooser(instance, key::flexgrid, notes)
      .choose(key::scale, scale,
              fmt::format("the values have no unit, and the mean demand is then {:.4g} Gbit/s",
                          scale * mean));
}

void choose_settings(Instance& instance, bool is_from_elsewhere, Notes& notes) {
  if (const Value* const stray = instance.extras.find(key::flexgrid.model))
    refuse(R"("flexgrid" must be an object of settings, not {})", describe(*stray));
  Fields& section = instance.settings[std::string(key::flexgrid.model)];
  if (is_computed(section, key::terminal_snr_db.name))
    set_computed(section, key::terminal_snr_db.name, optical::catalogue_terminal_snr_db(instance));
  if (!section.contains(key::modes.name)) choose_catalogue(instance, notes);
  optical::compute_link_noise(instance, notes);
  choose_priorities(instance, is_from_elsewhere, notes);
}

}  // namespace lambdaplan::flexgrid
