#include "models/wireless/data.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/matrix.hpp"
#include "base/text.hpp"
#include "schema/models/wireless.hpp"

namespace lambdaplan::wireless {
namespace {

/// How many channels each pair may use at once, and whether it may send in each direction.
struct Permissions {
  explicit Permissions(const Data& data)
      : channels(data.nodes(), data.nodes(), data.instance.links.empty() ? unlimited : 0),
        may_send(data.nodes(), data.nodes(), data.instance.links.empty() ? 1 : 0) {
    for (const Link& link : data.instance.links) {
      channels(std::min(link.source, link.target), std::max(link.source, link.target)) +=
          key::link_channels.number(link.fields);
      may_send(link.source, link.target) = 1;
      if (!data.instance.directed) may_send(link.target, link.source) = 1;
    }
  }

  Matrix<double> channels;
  Matrix<std::uint8_t> may_send;
};

double received_power(const Data& data, const Fields& section, int sender, int listener) {
  return key::power_mw.number(data.instance.nodes[sender].fields, section) /
         std::pow(std::max(1.0, data.metres(sender, listener)),
                  key::path_loss_exponent.number(section));
}

void add_links(Data& data, const Fields& section) {
  const Permissions permitted(data);
  // A tenth of the tolerance that a plan has, so that a set exactly at the threshold passes.
  const double threshold = std::pow(10, key::sinr_db.number(section) / 10) * (1 - 1e-10);
  const double range = key::range_m.number(section);
  const double noise = key::noise_mw.number(section);
  for (int first = 0; first < data.nodes(); ++first) {
    for (int second = first + 1; second < data.nodes(); ++second) {
      Edge edge{first,
                second,
                std::min({as_count(permitted.channels(first, second)), data.radios[first],
                          data.radios[second]}),
                {}};
      if (edge.limit == 0 || data.metres(first, second) > range) continue;
      for (const auto& [sender, receiver] : {std::pair(first, second), std::pair(second, first)}) {
        const double budget = received_power(data, section, sender, receiver) / threshold - noise;
        if (permitted.may_send(sender, receiver) == 0 || budget < 0) continue;
        edge.links.push_back(data.links());
        data.radio.links.add_arc(sender, receiver);
        data.radio.budget.push_back(budget);
        data.edge_of_link.push_back(static_cast<int>(data.edges.size()));
      }
      if (edge.links.empty()) continue;
      for (const int end : {first, second}) data.edges_at[end].push_back(data.edge_of_link.back());
      data.edges.push_back(std::move(edge));
      if (data.radio.budget.size() > limits::links) {
        refuse("there are more one-way links than the limit of {}; give a shorter `range_m`",
               limits::links);
      }
    }
  }
}

void add_traffic(Data& data) {
  std::map<int, int> origins;
  for (int index = 0; index < std::ssize(data.instance.demands); ++index) {
    const Demand& demand = data.instance.demands[index];
    const double volume = key::value.number(demand.fields) * key::count.number(demand.fields);
    if (volume == 0) continue;
    if (demand.source == demand.target) refuse("demand {} ends where it starts", quote(demand.id));
    const auto [origin, is_new] = origins.emplace(demand.source, static_cast<int>(origins.size()));
    if (is_new) data.sources.push_back(demand.source);
    data.traffic.push_back({index, origin->second, demand.target, volume});
    data.total_volume += volume;
  }
  if (data.traffic.empty()) refuse("every demand is 0, so there is nothing to multiply");
  for (Traffic& traffic : data.traffic) traffic.volume /= data.total_volume;
}

}  // namespace

Data::Data(Instance resolved, Fields applied)
    : instance(std::move(resolved)), preparation(std::move(applied)) {
  const Fields& section = key::wireless.section(instance);
  rate = key::radio_rate.number(section);
  channels = as_count(key::channels.number(section));
  slots = as_count(key::slots.number(section));
  by_protocol = key::interference.text(section) == "protocol";
  if (by_protocol) {
    interference_range = section.contains(key::interference_range_m.name)
                             ? key::interference_range_m.number(section)
                             : unlimited;
  }
  radio.links.nodes = static_cast<int>(instance.nodes.size());
  for (const Node& node : instance.nodes) {
    points.push_back({key::x.number(node.fields), key::y.number(node.fields)});
    radios.push_back(std::min(channels, as_count(key::radios.number(node.fields, section))));
  }
  for (int sender = 0; sender < nodes(); ++sender) {
    for (int listener = 0; listener < nodes(); ++listener) {
      radio.gain.push_back(by_protocol ? 0 : received_power(*this, section, sender, listener));
      radio.silences.push_back(
          sender == listener || (by_protocol && metres(sender, listener) <= interference_range)
              ? 1
              : 0);
    }
  }
  edges_at.resize(nodes());
  add_links(*this, section);
  outgoing = kernels::Adjacency::outgoing(graph());
  add_traffic(*this);
}

double Data::metres(int first, int second) const {
  return std::hypot(points[first].x - points[second].x, points[first].y - points[second].y);
}

bool Data::silence(int first, int second) const {
  const auto silences = [&](int node) {
    const std::uint8_t* const row = &radio.silences[static_cast<std::size_t>(node) * nodes()];
    return (row[graph().tail[second]] | row[graph().head[second]]) != 0;
  };
  return silences(graph().tail[first]) || silences(graph().head[first]);
}

double Data::share_of_budget(int from, int to) const {
  if (silence(from, to) || gain(from, to) > 2 * radio.budget[to]) return 2;
  return gain(from, to) > 0 ? gain(from, to) / radio.budget[to] : 0;
}

double Data::harm(int sender, int link) const {
  const std::size_t row = static_cast<std::size_t>(sender) * nodes();
  const double power = radio.gain[row + graph().head[link]];
  const bool bars =
      (radio.silences[row + graph().tail[link]] | radio.silences[row + graph().head[link]]) != 0;
  return bars || power > radio.budget[link] ? 1 : power > 0 ? power / radio.budget[link] : 0;
}

}  // namespace lambdaplan::wireless
