#include "io/rules/traffic_unit.hpp"

#include <map>
#include <utility>

namespace lambdaplan::io {

void set_traffic_unit(double gbps, Instance& instance, Reading& reading) {
  instance.unit_gbps = gbps;
  const std::map<double, std::string> names{
      {1e-9, "bit/s"}, {1e-6, "kbit/s"}, {1e-3, "Mbit/s"}, {1, "Gbit/s"}, {1e3, "Tbit/s"}};
  reading.note(
      "the traffic is in {}, and so is any `capacity`",
      names.contains(gbps) ? names.at(gbps) : fmt::format("units of {} Gbit/s", figure(gbps)));
}

void settle_capacities(Draft& draft, Reading& reading) {
  Instance& instance = draft.instance;
  for (const auto& [field, unit] : std::exchange(draft.capacity_units, {})) {
    if (instance.unit_gbps == 0 && instance.demands.empty())
      set_traffic_unit(unit, instance, reading);
    if (instance.unit_gbps == 0 || instance.unit_gbps == unit) continue;
    const double factor = unit / instance.unit_gbps;
    bool is_given = false;
    for (Link& link : instance.links) {
      if (const auto* const capacity = link.fields.get<double>(field)) {
        link.fields.set(field, rounded(*capacity * factor));
        is_given = true;
      }
    }
    if (is_given)
      reading.note("the links' {} is multiplied by {} to be in the traffic's unit", quote(field),
                   rounded(factor));
  }
}

}  // namespace lambdaplan::io
