#include "models/optical_content.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "schema/models/common.hpp"

namespace lambdaplan::report {

OpticalContent::OpticalContent(const PlanReader& reader, double wavelengths)
    : reader_(reader),
      section_(reader.section),
      crossing_(2 * reader.instance.links.size()),
      ports_(2 * reader.instance.nodes.size()),
      lit_(reader.instance.links.size()) {
  if (!section_.contains(key::wavelengths.name)) section_.set(key::wavelengths.name, wavelengths);
}

void OpticalContent::add(const std::vector<Record>& lightpaths) {
  std::vector<int> crossing(crossing_.size());
  std::vector<int> ports(ports_.size());
  for (const Record& lightpath : lightpaths) {
    const int source = lightpath.lookup("source", reader_.nodes, "node");
    ++ports[2 * source];
    ++ports[2 * lightpath.lookup("target", reader_.nodes, "node") + 1];
    const std::vector<int> arcs =
        reader_.arcs(source, lightpath.lookups("links", reader_.links, "link"));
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

double OpticalContent::channels(int link) const {
  const Fields& fields = reader_.instance.links[link].fields;
  const double wavelengths = key::wavelengths.number(fields, section_);
  const std::vector<double> listed = key::occupied.numbers(fields);
  const auto taken = std::ranges::count_if(std::set(listed.begin(), listed.end()),
                                           [&](double each) { return each < wavelengths; });
  return key::fibers.number(fields) * (wavelengths - static_cast<double>(taken));
}

Grid OpticalContent::occupancy(const std::vector<double>& loads) const {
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
            .emplace_back(Grid::Row{reader_.link_name(link),
                                    std::vector<double>(lit_[link].rbegin()->first + 1)})
            .cells;
    const double fibres = key::fibers.number(reader_.instance.links[link].fields) *
                          (reader_.instance.directed ? 1 : 2);
    for (const auto& [wavelength, count] : lit_[link]) cells[wavelength] = share(count, fibres);
    grid.widths.resize(std::max(grid.widths.size(), cells.size()), 1);
  }
  return grid;
}

Table OpticalContent::node_table() const {
  Table table{"nodes", {"id", "name", "starting", "transmitters", "ending", "receivers", "load"}};
  for (std::size_t index = 0; index < reader_.instance.nodes.size(); ++index) {
    const Node& node = reader_.instance.nodes[index];
    const double transmitters = key::transmitters.number(node.fields, section_);
    const double receivers = key::receivers.number(node.fields, section_);
    const int starting = ports_[2 * index];
    const int ending = ports_[2 * index + 1];
    table.rows.push_back({node.id, reader_.names[index], starting, if_finite(transmitters), ending,
                          if_finite(receivers),
                          std::max(share(starting, transmitters), share(ending, receivers))});
  }
  return table;
}

void OpticalContent::describe(Content& content) const {
  content.map.caption =
      "The share of each link's wavelengths that are lit, in its busier direction.";
  Table links{"links", {"id", "source", "target", "forward", "backward", "available", "load"}};
  std::vector<double> loads;
  for (int link = 0; link < std::ssize(lit_); ++link) {
    const int forward = crossing_[2 * link];
    const int backward = crossing_[2 * link + 1];
    loads.push_back(share(std::max(forward, backward), channels(link)));
    links.rows.push_back(reader_.row_of(reader_.instance.links[link],
                                        {forward, backward, channels(link), loads.back()}));
    content.map.strokes.push_back(reader_.stroke_of(link, loads.back()));
  }
  Table nodes = node_table();
  content.bottlenecks.push_back(highest(links, "The fullest links, in wavelengths", "load"));
  content.bottlenecks.push_back(highest(nodes, "The nodes shortest of transceivers", "load"));
  content.tables.push_back(std::move(links));
  content.tables.push_back(std::move(nodes));
  if (Grid grid = occupancy(loads); !grid.rows.empty()) {
    content.pictures.push_back({"Wavelength occupancy", std::move(grid)});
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
