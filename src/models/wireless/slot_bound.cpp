#include "models/wireless/slot_bound.hpp"

#include "models/wireless/flow_program.hpp"

namespace lambdaplan::wireless {

bool slots_can_be_counted(const Data& data) {
  constexpr std::size_t most_flows = 2000;
  return data.slots > 0 && data.sources.size() * data.arcs() <= most_flows;
}

double counted_slots_bound(const Data& data, const std::vector<ZoneLimit>& zones,
                           const optim::Monitor& monitor, const optim::LinearLimits& limits) {
  FlowProgram program(data);
  program.add_link_flows(1, Times::whole_slots);
  std::vector<optim::Terms> columns(data.links());
  for (int link = 0; link < data.links(); ++link) {
    for (const auto& [row, amount] : program.supply(link, data.slots))
      columns[link].push_back({row, -amount});
  }
  for (const EquipmentLimit& limit : equipment_limits(data)) {
    if (limit.wire != kernels::no_arc) continue;
    const int row = program.model.add_at_most(1.0 * limit.most(data) * data.slots);
    for (const int link : limit.links(data)) columns[link].push_back({row, 1});
  }
  for (const ZoneLimit& zone : zones) {
    // The half unit keeps a full zone clear of the solver's tolerance.
    const int row = program.model.add_at_most(1.0 * data.channels * data.slots);
    for (const auto& [link, weight] : zone.links)
      columns[link].push_back({row, weight / (zone.heaviest + 0.5)});
  }
  for (int link = 0; link < data.links(); ++link) {
    program.model.add_integer(0, 1.0 * data.edges[data.edge_of_link[link]].limit * data.slots,
                              columns[link]);
  }
  return solve_in_slots(data, program, monitor, limits).bound;
}

}  // namespace lambdaplan::wireless
