#include "models/wireless/zone_tables.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <map>
#include <numeric>

#include "schema/setting.hpp"

namespace lambdaplan::wireless {
namespace {

using kernels::RadioZone;
using kernels::SetSearch;
using Emitter = std::vector<WeightedLink>;

/// A listener's largest budget is so many steps. Budgets are cut to a span that leaves the least
/// some thousand steps.
constexpr double steps_in_a_budget = 0x1p48;
constexpr double widest_budget_span = 0x1p36;
/// A link lighter than this share of the heaviest counts as free, which only makes paths cheaper.
constexpr double negligible = 0.004;
/// Room for the rounding of sums in single precision.
constexpr double lenience = 1 + 4e-6;

/// Numbers nodes in the order in which they are met.
struct Numbering {
  explicit Numbering(const Data& data) : number_of(data.nodes(), -1) {}

  int operator()(int node) {
    if (number_of[node] < 0) {
      number_of[node] = static_cast<int>(nodes.size());
      nodes.push_back(node);
    }
    return number_of[node];
  }

  std::vector<int> number_of;
  std::vector<int> nodes;
};

/// Budgets are rounded down and gains up.
void count_power(const Data& data, const std::vector<int>& nodes, RadioZone& zone) {
  std::vector<double> least(nodes.size(), unlimited);
  std::vector<double> most(nodes.size(), std::numeric_limits<double>::min());
  for (std::size_t link = 0; link < zone.links.size(); ++link) {
    const double budget = data.radio.budget[zone.mesh_links[link]];
    const int receiver = zone.links[link].receiver;
    least[receiver] = budget > 0 ? std::min(least[receiver], budget) : least[receiver];
    most[receiver] = std::max(most[receiver], budget);
  }
  const auto steps = [&](double power, std::size_t listener, double ceiling) {
    const double scale = std::min(most[listener], widest_budget_span * least[listener]);
    return std::min(power / scale, ceiling) * steps_in_a_budget;
  };
  for (std::size_t link = 0; link < zone.links.size() && !data.by_protocol; ++link) {
    zone.links[link].budget = static_cast<long long>(
        steps(data.radio.budget[zone.mesh_links[link]], zone.links[link].receiver, 1));
  }
  for (int sender = 0; sender < zone.shape.senders; ++sender) {
    for (std::size_t listener = 0; listener < nodes.size(); ++listener) {
      const std::size_t at =
          static_cast<std::size_t>(nodes[sender]) * data.nodes() + nodes[listener];
      zone.gain.push_back(data.by_protocol
                              ? data.radio.silences[at]
                              : std::llround(std::ceil(steps(data.radio.gain[at], listener, 2))));
    }
  }
}

RadioZone zone_of(const Data& data, const std::vector<int>& senders, int channels) {
  RadioZone zone{};
  Numbering number(data);
  for (const int sender : senders) number(sender);
  for (const int sender : senders) {
    for (int slot = data.outgoing.first[sender]; slot < data.outgoing.first[sender + 1]; ++slot) {
      const int link = data.outgoing.arc[slot];
      zone.links.push_back({number(sender), number(data.graph().head[link]),
                            data.edges[data.edge_of_link[link]].limit, 0});
      zone.mesh_links.push_back(link);
    }
  }
  const auto count = static_cast<int>(senders.size());
  const auto nodes = static_cast<int>(number.nodes.size());
  zone.shape = {.senders = data.by_protocol ? nodes : count,
                .nodes = nodes,
                .channels = channels,
                .copies = data.channels / channels,
                .neighbours = std::min(count, RadioZone::most_neighbours),
                .two_way = data.by_protocol};
  count_power(data, number.nodes, zone);
  std::vector<std::pair<double, int>> nearest(count);
  for (const int node : number.nodes) {
    zone.radios.push_back(data.radios[node]);
    for (int sender = 0; sender < count; ++sender)
      nearest[sender] = {data.metres(node, senders[sender]), sender};
    std::ranges::partial_sort(nearest, nearest.begin() + zone.shape.neighbours);
    for (int rank = 0; rank < zone.shape.neighbours; ++rank)
      zone.near.push_back(nearest[rank].second);
  }
  return zone;
}

/// Along the axis on which their weight is spread widest.
void sort_across_area(const Data& data, std::vector<Emitter>& emitters) {
  const auto place = [&](const Emitter& emitter) {
    const Point& sender = data.points[data.graph().tail[emitter.front().link]];
    const Point& receiver = data.points[data.graph().head[emitter.front().link]];
    return data.by_protocol ? Point{sender.x + receiver.x, sender.y + receiver.y} : sender;
  };
  double mass = 0;
  Point centre{};
  for (const Emitter& emitter : emitters) {
    mass += emitter.front().weight;
    centre.x += emitter.front().weight / mass * (place(emitter).x - centre.x);
    centre.y += emitter.front().weight / mass * (place(emitter).y - centre.y);
  }
  Point doubled_axis{};
  for (const Emitter& emitter : emitters) {
    const Point at{place(emitter).x - centre.x, place(emitter).y - centre.y};
    doubled_axis.x += emitter.front().weight * (at.x * at.x - at.y * at.y);
    doubled_axis.y += emitter.front().weight * 2 * at.x * at.y;
  }
  const double angle = std::atan2(doubled_axis.y, doubled_axis.x) / 2;
  std::ranges::stable_sort(emitters, {}, [&](const Emitter& emitter) {
    return place(emitter).x * std::cos(angle) + place(emitter).y * std::sin(angle);
  });
}

/// Each edge is its own listener, and hears the edges that it conflicts with.
void state_conflicts(const Data& data, const std::vector<Emitter>& emitters, SetSearch& search) {
  search.listeners = static_cast<int>(emitters.size());
  for (const Emitter& emitter : emitters) {
    search.links.push_back({{static_cast<int>(search.links.size()), 1, emitter.front().weight}});
    for (const Emitter& other : emitters)
      search.gain.push_back(data.silence(emitter.front().link, other.front().link) ? 1 : 0);
  }
}

/// Power is counted in each listener's largest limit. A node that sends drowns itself.
void state_powers(const Data& data, const std::vector<Emitter>& emitters, SetSearch& search) {
  const auto limit = [&](int link) { return data.radio.budget[link] + data.gain(link, link); };
  Numbering number(data);
  std::vector<double> scale(data.nodes(), std::numeric_limits<double>::min());
  for (const Emitter& emitter : emitters) {
    for (const auto [link, weight] : emitter)
      scale[data.graph().head[link]] = std::max(scale[data.graph().head[link]], limit(link));
  }
  for (const Emitter& emitter : emitters) {
    std::vector<SetSearch::Link>& links = search.links.emplace_back();
    for (const auto [link, weight] : emitter) {
      const int receiver = data.graph().head[link];
      links.push_back({number(receiver),
                       static_cast<float>(lenience * limit(link) / scale[receiver] + 1e-30),
                       weight});
    }
  }
  search.listeners = static_cast<int>(number.nodes.size());
  for (const Emitter& emitter : emitters) {
    const std::size_t sender = data.graph().tail[emitter.front().link];
    for (const std::size_t listener : number.nodes) {
      const double gain = data.radio.gain[sender * data.nodes() + listener] / scale[listener];
      search.gain.push_back(sender == listener ? 2 : static_cast<float>(std::min(2.0, gain)));
    }
  }
}

}  // namespace

RadioZone one_channel_zone(const Data& data, const std::vector<int>& senders) {
  return zone_of(data, senders, 1);
}

RadioZone whole_mesh_zone(const Data& data, int channels, int walkers) {
  constexpr int most_cells = 4'000'000;
  std::vector<int> senders(data.nodes());
  std::iota(senders.begin(), senders.end(), 0);
  RadioZone zone = zone_of(data, senders, channels);
  zone.shape.walkers = std::min(walkers, most_cells / data.nodes() / channels);
  return zone;
}

ZoneSearch::ZoneSearch(const Data& data, const std::vector<int>& links,
                       const std::vector<double>& weights)
    : unit(std::max(1e-300, std::ranges::max(weights)) / SetSearch::most_weight) {
  const double heaviest_airtime =
      data.unit_airtime[links[std::ranges::max_element(weights) - weights.begin()]];
  std::vector<WeightedLink> heaviest;
  for (std::size_t index = 0; index < links.size(); ++index) {
    // On a slow link even a light weight makes a route dear.
    const double weight = weights[index] / unit;
    const double slowness = std::max(1.0, data.unit_airtime[links[index]] / heaviest_airtime);
    if (weight * slowness >= negligible * SetSearch::most_weight)
      heaviest.push_back({links[index], std::max(1, static_cast<int>(weight))});
  }
  std::ranges::stable_sort(heaviest, std::greater(), &WeightedLink::weight);
  std::map<int, Emitter> by_key;
  Numbering listeners(data);
  for (const WeightedLink& each : heaviest) {
    const int key = (data.by_protocol ? data.edge_of_link : data.graph().tail)[each.link];
    if ((by_key.contains(key) || by_key.size() < SetSearch::most_emitters) &&
        (data.by_protocol || listeners(data.graph().head[each.link]) < SetSearch::most_listeners)) {
      by_key[key].push_back(each);
    } else {
      is_full = true;
    }
  }
  for (auto& [key, emitter] : by_key) emitters.push_back(std::move(emitter));
  sort_across_area(data, emitters);
  (data.by_protocol ? state_conflicts : state_powers)(data, emitters, search);
}

}  // namespace lambdaplan::wireless
