#include "verify/grid.hpp"

#include <cmath>

#include "schema/models/flexgrid.hpp"

namespace lambdaplan::checks {
namespace {

constexpr double reference_ghz = 12.5;

double noise_at(double snr_db) { return std::pow(10.0, -snr_db / 10); }

std::optional<double> number_if_given(const Fields& fields, std::string_view name) {
  const auto* const given = fields.get<double>(name);
  return given == nullptr ? std::nullopt : std::optional(*given);
}

Grid::Mode read_mode(const Record& record, const Fields& section) {
  const Fields& fields = record.fields();
  Grid::Mode mode{.id = record.text(key::mode::id.name),
                  .rate = record.number(key::mode::rate.name),
                  .slots = record.whole(key::mode::slots.name),
                  .cost = record.number(key::mode::cost.name),
                  .reach_km = key::reach_km.number(fields),
                  .snr_db = number_if_given(fields, key::mode::snr_db.name),
                  .baud_gbd = number_if_given(fields, key::mode::baud_gbd.name),
                  .terminal_noise = noise_at(key::terminal_snr_db.number(fields, section))};
  if (mode.snr_db) *mode.snr_db += key::margin_db.number(section);
  return mode;
}

Grid::Cable read_cable(const Fields& link, const Fields& section,
                       const std::vector<Grid::Mode>& modes) {
  Grid::Cable cable{
      .fibres = as_count(key::fibers.number(link)),
      .usable = std::vector<bool>(as_count(key::grid_slots.number(link, section)), true),
      .channel_cost = key::lightpath_link_cost.number(link, section),
      .slot_cost = key::slot_cost.number(link, section),
      .km = number_if_given(link, key::length_km.name)};
  for (const double slot : key::occupied.numbers(link)) {
    if (as_count(slot) < std::ssize(cable.usable)) cable.usable[as_count(slot)] = false;
  }
  const auto* const by_mode = link.get<Fields>(key::link_snr_db.name);
  for (const Grid::Mode& mode : modes) {
    const std::optional<double> snr_db = by_mode != nullptr
                                             ? number_if_given(*by_mode, mode.id)
                                             : number_if_given(link, key::link_snr_db.name);
    cable.noise.push_back(snr_db ? std::optional(noise_at(*snr_db)) : std::nullopt);
  }
  for (const std::string& risk : key::risks.texts(link)) cable.risks.insert(risk);
  return cable;
}

Grid::Service read_service(const Audit& audit, const Demand& demand, const Grid& grid) {
  const Record record(demand.fields, "demand " + quote(demand.id));
  if (const double count = key::count.number(demand.fields); count != 1)
    record.fail(fmt::format("has a count of {}, but a plan lists each demand by itself", count));
  const std::string_view protection =
      key::protections.at(key::protection.choice(demand.fields, audit.section));
  Grid::Service service{
      .value = record.amount(key::value.name),
      .is_protected = protection != "none",
      .avoids_nodes = protection == "node",
      .max_km = key::max_km.number(demand.fields, audit.section),
      .allows = std::vector<bool>(grid.modes.size(), !record.has(key::allowed_modes.name))};
  service.needs_route = service.value > 0 && demand.source != demand.target;
  if (service.needs_route)
    service.blocking_cost = key::blocking_cost.number(demand.fields, audit.section) * service.value;
  if (record.has(key::allowed_modes.name)) {
    for (const int mode : record.lookups(key::allowed_modes.name, grid.mode_ids, "mode"))
      service.allows[mode] = true;
  }
  if (record.has(key::via.name)) service.via = record.lookups(key::via.name, audit.nodes, "node");
  return service;
}

}  // namespace

double Grid::Mode::received_snr_db(double noise) const {
  if (baud_gbd) noise = reference_ghz / *baud_gbd * std::expm1(noise * *baud_gbd / reference_ghz);
  return -10 * std::log10(terminal_noise + noise);
}

double Grid::Mode::noise_budget() const {
  const double left = noise_at(*snr_db - tolerance) - terminal_noise;
  if (left < 0 || !baud_gbd) return left;
  return reference_ghz / *baud_gbd * std::log1p(left * *baud_gbd / reference_ghz);
}

int Grid::Service::visited_after(int node, int before) const {
  while (before < std::ssize(via) && via[before] == node) ++before;
  return before;
}

Grid::Grid(const Audit& audit)
    : bidirectional(key::two_way.truth(audit.section) && !audit.instance.directed) {
  const Record section(audit.section, "section \"flexgrid\"");
  if (!bidirectional && section.has(key::two_way.name) && key::two_way.truth(audit.section))
    section.fail("the links are one-way, so a lightpath cannot work both ways");
  limits::require_within(section.list(key::modes.name).size(), limits::modes, "modes");
  for (const Record& record : section.records(key::modes.name)) {
    const auto index = static_cast<int>(modes.size());
    const std::string& id = modes.emplace_back(read_mode(record, audit.section)).id;
    if (!mode_ids.add(id, index)) section.fail("duplicate mode id " + quote(id));
  }
  for (const Link& link : audit.instance.links)
    cables.push_back(read_cable(link.fields, audit.section, modes));
  for (const Demand& demand : audit.instance.demands)
    services.push_back(read_service(audit, demand, *this));
  for (const Node& node : audit.instance.nodes)
    regenerates.push_back(key::regenerates.truth(node.fields, audit.section));
}

}  // namespace lambdaplan::checks
