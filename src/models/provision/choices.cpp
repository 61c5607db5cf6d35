#include "models/provision/choices.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "models/choices.hpp"
#include "models/provision/data.hpp"
#include "schema/models/provision.hpp"

namespace lambdaplan::provision {

void choose_missing_settings(Instance& instance, Notes& notes) {
  if (std::ranges::none_of(instance.nodes,
                           [](const Node& node) { return key::gateway.truth(node.fields); })) {
    for (const Demand& demand : instance.demands) {
      for (const int end : {demand.source, demand.target}) {
        instance.nodes[end].fields.set(key::gateway.name, true);
      }
    }
    notes.remarks.emplace_back("no node is marked as a gateway, so each end of a demand is one");
  }
  const TrafficProfile traffic = profile_traffic(instance);
  Chooser chooser(instance, key::provision, notes);
  chooser.choose(key::networks, List{Fields{{"id", "clients"}, {"utility", "linear"}}},
                 "the file names no data network");
  constexpr double wavelengths_on_busiest = 20;
  chooser.choose(
      key::wavelength_capacity,
      round_up(std::max(traffic.mean_demand, traffic.busiest_fibre / wavelengths_on_busiest)),
      fmt::format("shortest routes would put {:.4g} on the busiest fibre", traffic.busiest_fibre));
  const Fields& section = key::provision.section(instance);
  // Any cost would make it pay to leave out a demand that fills little of a wavelength. Only a
  // network that can use bandwidth without end needs one, or its plan would have no end either.
  const auto is_insatiable = [](const Value& network) {
    const auto utility = static_cast<Utility>(key::utility.choice(*network.get<Fields>()));
    return utility == Utility::elastic || utility == Utility::concurrent;
  };
  if (std::ranges::any_of(*section.get<List>(key::networks.name), is_insatiable)) {
    const double revenue = key::wavelength_capacity.number(section) * key::price.number(section);
    chooser.choose(key::channel_cost, round_down(revenue / (4 * traffic.mean_hops)),
                   "full wavelengths on a typical route cost at most a quarter of what they earn");
  } else {
    chooser.choose(key::channel_cost, 0, "so that all the traffic that fits is carried");
  }
  if (!section.contains(key::price.name))
    notes.remarks.emplace_back("a unit earns `price=1` unless its demand says otherwise");
  chooser.note_unlimited({&key::most_wavelengths});
}

}  // namespace lambdaplan::provision
