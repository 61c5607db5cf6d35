#include "models/topology/choices.hpp"
#include <algorithm>
#include <cmath>
#include "base/text.hpp"
#include "models/choices.hpp"
#include "schema/demands.hpp"
#include "schema/models/topology.hpp"

namespace lambdaplan::topology {

namespace {

/// Room for a node's own traffic twice over, and for a lightpath on each link and one more.
void choose_ports(const Instance& instance, double capacity, Chooser& chooser) {
  std::vector<double> sent(instance.nodes.size());
  std::vector<double> received(instance.nodes.size());
  std::vector<double> links(instance.nodes.size());
  for (const Demand& demand : instance.demands) {
    sent[demand.source] += peak_volume(demand) / capacity;
    received[demand.target] += peak_volume(demand) / capacity;
  }
  for (const Link& link : instance.links) {
    ++links[link.source];
    ++links[link.target];
  }
  const double busiest = std::max(std::ranges::max(sent), std::ranges::max(received));
  const double ports = std::max({std::ceil(2 * busiest), std::ranges::max(links) + 1,
                                 std::ceil(std::sqrt(instance.nodes.size()))});
  for (const Setting* const setting : {&key::transmitters, &key::receivers}) {
    chooser.choose(*setting, ports,
                   fmt::format("the busiest node's own traffic fills {:.1f} lightpaths", busiest));
  }
}

}  // namespace

void choose_settings(Instance& instance, Notes& notes) {
  Chooser chooser(instance, key::topology, notes);
  const Fields& section = key::topology.section(instance);
  const double max_load = key::max_load.number(section);
  TrafficProfile traffic = profile_traffic(instance);
  traffic.busiest_fibre /= max_load;
  // Lightpaths cost nothing, so only the ports make it a choice which to light.
  choose_ports(instance,
               chooser.choose_capacity_and_wavelengths(traffic, Rejection::barred) * max_load,
               chooser);
}

}  // namespace lambdaplan::topology
