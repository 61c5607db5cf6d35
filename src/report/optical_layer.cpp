#include "report/optical_layer.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "network/schemas/common.hpp"

namespace lambdaplan::report {

OpticalLayer::OpticalLayer(const Reading& reading, double wavelengths)
    : reading_(reading),
      section_(reading.section),
      crossing_(2 * reading.instance.links.size()),
      ports_(2 * reading.instance.nodes.size()),
      lit_(reading.instance.links.size()) {
  if (!section_.contains(key::wavelengths.name)) section_.set(key::wavelengths.name, wavelengths);
}

void OpticalLayer::add(const std::vector<Record>& lightpaths) {
  std::vector<int> crossing(crossing_.size());
  std::vector<int> ports(ports_.size());
  for (const Record& lightpath : lightpaths) {
    const int source = lightpath.lookup("source", reading_.nodes, "node");
    ++ports[2 * source];
    ++ports[2 * lightpath.lookup("target", reading_.nodes, "node") + 1];
    const std::vector<int> arcs =
        reading_.arcs(source, lightpath.lookups("links", reading_.links, "link"));
    std::vector<int> wavelengths;
    if (lightpath.has("wavelength")) wavelengths.assign(arcs.size(), lightpath.whole("wavelength"));
    if (lightpath.has("wavelengths")) {
      wavelengths = lightpath.positions("wavelengths", limits::wavelengths);
    }
    for (std::size_t hop = 0; hop < arcs.size(); ++hop) {
      ++crossing[arcs[hop]];
      if (hop < wavelengths.size() && wavelengths[hop] < limits::wavelengths) {
        ++lit_[arcs[hop] / 2][wavelengths[hop]];
      }
    }
  }
  std::ranges::transform(crossing, crossing_, crossing_.begin(), std::ranges::max);
  std::ranges::transform(ports, ports_, ports_.begin(), std::ranges::max);
}

double OpticalLayer::channels(int link) const {
  const Fields& fields = reading_.instance.links[link].fields;
  const double wavelengths = key::wavelengths.number(fields, section_);
  const std::vector<double> listed = key::occupied.numbers(fields);
  const auto taken = std::ranges::count_if(std::set(listed.begin(), listed.end()),
                                           [&](double each) { return each < wavelengths; });
  return key::fibers.number(fields) * (wavelengths - static_cast<double>(taken));
}

Grid OpticalLayer::occupancy(const std::vector<double>& loads) const {
  Grid grid{
      "The share of a link's fibres, in both directions, that carry each wavelength. The fullest "
      "links come first.",
      "Wavelength",
      {}};
  std::vector<int> order(loads.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](int link) { return loads[link]; });
  for (const int link : order) {
    if (lit_[link].empty()) continue;
    std::vector<double>& cells =
        grid.rows
            .emplace_back(Grid::Row{reading_.link_name(link),
                                    std::vector<double>(lit_[link].rbegin()->first + 1)})
            .cells;
    const double fibres = key::fibers.number(reading_.instance.links[link].fields) *
                          (reading_.instance.directed ? 1 : 2);
    for (const auto& [wavelength, count] : lit_[link]) cells[wavelength] = share(count, fibres);
    grid.widths.resize(std::max(grid.widths.size(), cells.size()), 1);
  }
  return grid;
}

Table OpticalLayer::node_table() const {
  Table table{"nodes", {"id", "name", "starting", "transmitters", "ending", "receivers", "load"}};
  for (std::size_t index = 0; index < reading_.instance.nodes.size(); ++index) {
    const Node& node = reading_.instance.nodes[index];
    const double transmitters = key::transmitters.number(node.fields, section_);
    const double receivers = key::receivers.number(node.fields, section_);
    const int starting = ports_[2 * index];
    const int ending = ports_[2 * index + 1];
    table.rows.push_back({node.id, reading_.names[index], starting, if_finite(transmitters), ending,
                          if_finite(receivers),
                          std::max(share(starting, transmitters), share(ending, receivers))});
  }
  return table;
}

void OpticalLayer::describe(Digest& digest) const {
  digest.map.caption =
      "The share of each link's wavelengths that are lit, in its busier direction.";
  Table links{"links", {"id", "source", "target", "forward", "backward", "available", "load"}};
  std::vector<double> loads;
  for (int link = 0; link < std::ssize(lit_); ++link) {
    const int forward = crossing_[2 * link];
    const int backward = crossing_[2 * link + 1];
    loads.push_back(share(std::max(forward, backward), channels(link)));
    links.rows.push_back(reading_.row_of(reading_.instance.links[link],
                                         {forward, backward, channels(link), loads.back()}));
    digest.map.strokes.push_back(reading_.stroke_of(link, loads.back()));
  }
  Table nodes = node_table();
  digest.bottlenecks.push_back(links.highest("The fullest links, in wavelengths", "load"));
  digest.bottlenecks.push_back(nodes.highest("The nodes shortest of transceivers", "load"));
  digest.tables.push_back(std::move(links));
  digest.tables.push_back(std::move(nodes));
  if (Grid grid = occupancy(loads); !grid.rows.empty()) {
    digest.pictures.push_back({"Wavelength occupancy", std::move(grid)});
  }
}

Table lightpath_table(const std::vector<Record>& lightpaths, std::vector<std::string> more_keys,
                      const std::vector<double>& loads) {
  more_keys.insert(more_keys.begin(), {"index", "source", "target", "links"});
  if (!loads.empty()) more_keys.emplace_back("load");
  Table table = table_of("lightpaths", lightpaths, std::move(more_keys));
  for (std::size_t index = 0; index < table.rows.size(); ++index) {
    table.rows[index].front() = index;
    if (!loads.empty()) table.rows[index].back() = loads[index];
  }
  return table;
}

}  // namespace lambdaplan::report
