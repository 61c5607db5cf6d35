#include "verify/mesh.hpp"

#include <algorithm>
#include <cmath>

#include "schema/models/wireless.hpp"

namespace lambdaplan::checks {

Mesh::Mesh(const Audit& audit)
    : channels(key::channels.number(audit.section)),
      range(key::range_m.number(audit.section)),
      noise(key::noise_mw.number(audit.section)),
      threshold(std::pow(10, key::sinr_db.number(audit.section) / 10)),
      by_protocol(key::interference.text(audit.section) == "protocol"),
      exponent_(key::path_loss_exponent.number(audit.section)),
      interference_range_(audit.section.contains(key::interference_range_m.name)
                              ? key::interference_range_m.number(audit.section)
                              : 2 * range) {
  for (const Node& node : audit.instance.nodes) {
    const Record record(node.fields, "node " + quote(node.id));
    stations.push_back({record.number("x"), record.number("y"),
                        key::power_mw.number(node.fields, audit.section),
                        key::radios.number(node.fields, audit.section)});
  }
  for (const Link& link : audit.instance.links) {
    listed_.emplace(link.source, link.target);
    if (!audit.instance.directed) listed_.emplace(link.target, link.source);
    link_channels_[std::minmax(link.source, link.target)] += key::link_channels.number(link.fields);
  }
}

double Mesh::metres(int first, int second) const {
  return std::hypot(stations[first].x - stations[second].x, stations[first].y - stations[second].y);
}

double Mesh::received(int sender, int listener) const {
  return stations[sender].power / std::pow(std::max(1.0, metres(sender, listener)), exponent_);
}

double Mesh::link_channels(Hop hop) const {
  const auto listed = link_channels_.find(std::minmax(hop.first, hop.second));
  return listed == link_channels_.end() ? unlimited : listed->second;
}

bool Mesh::conflict(Hop first, Hop second) const {
  return std::min({metres(first.first, second.first), metres(first.first, second.second),
                   metres(first.second, second.first), metres(first.second, second.second)}) <=
         interference_range_;
}

}  // namespace lambdaplan::checks
