#include "optical/fibre_network.hpp"

#include <algorithm>
#include <array>
#include <map>

#include "base/text.hpp"
#include "graph/distances.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan {
namespace {

std::vector<bool> usable_wavelengths(const Link& link, const Fields& section, const Setting& grid) {
  std::vector<bool> usable(as_count(grid.number(link.fields, section)), true);
  for (const double taken : key::occupied.numbers(link.fields)) {
    if (taken < static_cast<double>(usable.size())) usable[as_count(taken)] = false;
  }
  return usable;
}

double length_for_reach(const Link& link, double reach_km) {
  if (reach_km == unlimited) return 0;
  if (!link.fields.contains(key::length_km.name)) {
    refuse(
        R"(link {} has no "length_km", which "reach_km" needs; if the file has it under another name, such as "weight", give `length=weight` or call it "length_km")",
        quote(link.id));
  }
  return key::length_km.number(link.fields);
}

}  // namespace

FibreNetwork::FibreNetwork(const Instance& instance, const Fields& section)
    : FibreNetwork(instance, section, key::wavelengths) {}

FibreNetwork::FibreNetwork(const Instance& instance, const Fields& section, const Setting& grid)
    : reach_km(key::reach_km.number(section)) {
  const int directions = instance.directed ? 1 : 2;
  std::size_t most_arcs = 0;
  for (const Link& fibre : instance.links) {
    wavelengths = std::max(wavelengths, as_count(grid.number(fibre.fields, section)));
    most_arcs += static_cast<std::size_t>(directions * key::fibers.number(fibre.fields));
  }
  limits::require_within(most_arcs * wavelengths, limits::channels, "wavelength channels");

  graph.nodes = static_cast<int>(instance.nodes.size());
  usable = BitMatrix(static_cast<int>(most_arcs), wavelengths);
  for (int index = 0; index < std::ssize(instance.links); ++index) {
    const Link& fibre = instance.links[index];
    const std::vector<bool> free = usable_wavelengths(fibre, section, grid);
    const auto free_count = static_cast<int>(std::count(free.begin(), free.end(), true));
    if (free_count == 0 || fibre.source == fibre.target) continue;
    for (int copy = 0; copy < directions * key::fibers.number(fibre.fields); ++copy) {
      for (int colour = 0; colour < std::ssize(free); ++colour) {
        usable.set(arcs(), colour, free[colour]);
      }
      const bool backward = copy % directions == 1;
      graph.add_arc(backward ? fibre.target : fibre.source, backward ? fibre.source : fibre.target);
      link.push_back(index);
      direction.push_back(backward ? 1 : 0);
      km.push_back(length_for_reach(fibre, reach_km));
      channels.push_back(free_count);
    }
  }
  outgoing = kernels::Adjacency::outgoing(graph);
  shortest_km = all_distances(graph, km);
}

FibreNetwork FibreNetwork::pooled() const {
  FibreNetwork pool = *this;
  pool.graph = {nodes(), {}, {}};
  pool.link = pool.direction = pool.channels = {};
  pool.km = {};
  pool.usable = {};
  for (int arc = 0, first_of_link = 0; arc < arcs(); ++arc) {
    if (arc == 0 || link[arc] != link[arc - 1]) first_of_link = pool.arcs();
    if (first_of_link + direction[arc] == pool.arcs()) {
      pool.graph.add_arc(graph.tail[arc], graph.head[arc]);
      pool.link.push_back(link[arc]);
      pool.direction.push_back(direction[arc]);
      pool.km.push_back(km[arc]);
      pool.channels.push_back(0);
    }
    pool.channels[first_of_link + direction[arc]] += channels[arc];
  }
  pool.outgoing = kernels::Adjacency::outgoing(pool.graph);
  return pool;
}

std::optional<int> FibreNetwork::arc_of(int link_index, int way) const {
  const auto arc =
      static_cast<int>(std::ranges::lower_bound(link, link_index) - link.begin()) + way;
  return arc < arcs() && link[arc] == link_index && direction[arc] == way ? std::optional(arc)
                                                                          : std::nullopt;
}

bool FibreNetwork::joinable(int source, int target) const {
  const double length = shortest_km(source, target);
  return source != target && length != unlimited && within_reach(length);
}

std::vector<std::uint8_t> FibreNetwork::usable_channels(int lowest) const {
  std::vector<std::uint8_t> flags(static_cast<std::size_t>(arcs()) * lowest);
  for (int channel = 0; channel < std::ssize(flags); ++channel)
    flags[channel] = usable.test(channel / lowest, channel % lowest) ? 1 : 0;
  return flags;
}

double FibreNetwork::total(const std::vector<double>& by_arc, const Arcs& route) {
  double sum = 0;
  for (const int arc : route) sum += by_arc[arc];
  return sum;
}

Lightpath FibreNetwork::lightpath(const OpticalPath& path) const {
  Lightpath made{source_of(path), target_of(path), {}, path.wavelength};
  for (const int arc : path.arcs) made.links.push_back(link[arc]);
  return made;
}

List FibreNetwork::save_prices(const Instance& instance, std::span<const double> by_arc) const {
  std::vector<std::array<double, 2>> least(instance.links.size(), {unlimited, unlimited});
  for (int arc = 0; arc < arcs(); ++arc) {
    double& price = least[link[arc]].at(direction[arc]);
    price = std::min(price, by_arc[arc]);
  }
  const auto stated = [](double price) { return price == unlimited ? 0 : price; };
  List links;
  for (std::size_t index = 0; index < least.size(); ++index) {
    links.emplace_back(Fields{{"id", instance.links[index].id},
                              {"forward", stated(least[index][0])},
                              {"backward", stated(least[index][1])}});
  }
  return links;
}

Planes::Planes(const FibreNetwork& fibres, int most) {
  const std::size_t arcs = fibres.arcs();
  std::map<std::vector<bool>, int> plane_of;
  channels.resize(arcs);
  for (int wavelength = 0; wavelength < fibres.wavelengths; ++wavelength) {
    std::vector<bool> pattern(arcs);
    for (int arc = 0; arc < fibres.arcs(); ++arc) {
      pattern[arc] = fibres.usable.test(arc, wavelength);
    }
    const int plane =
        plane_of.emplace(pattern, static_cast<int>(plane_of.size()) % most).first->second;
    of_wavelength.push_back(plane);
    channels.resize(std::max(channels.size(), (plane + 1) * arcs));
    for (std::size_t arc = 0; arc < arcs; ++arc) {
      channels[plane * arcs + arc] += pattern[arc] ? 1 : 0;
    }
  }
  count = std::clamp(static_cast<int>(plane_of.size()), 1, most);
}

}  // namespace lambdaplan
