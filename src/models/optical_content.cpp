#include "models/optical_content.hpp"

#include <algorithm>
#include <set>

#include "schema/models/common.hpp"

namespace lambdaplan::report {

OpticalContent::OpticalContent(const PlanReader& reader, double wavelengths)
    : reader_(reader),
      section_(reader.section),
      peak_{std::vector<int>(2 * reader.instance.links.size()),
            std::vector<int>(2 * reader.instance.nodes.size())},
      lit_(reader.instance.links.size()) {
  if (!section_.contains(key::wavelengths.name)) section_.set(key::wavelengths.name, wavelengths);
}

void OpticalContent::add(const std::vector<Record>& lightpaths) {
  auto& [crossing, ports] = periods_.emplace_back(
      Use{std::vector<int>(peak_.crossing.size()), std::vector<int>(peak_.ports.size())});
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
  std::ranges::transform(crossing, peak_.crossing, peak_.crossing.begin(), std::ranges::max);
  std::ranges::transform(ports, peak_.ports, peak_.ports.begin(), std::ranges::max);
}

double OpticalContent::channels(int link) const {
  const Fields& fields = reader_.instance.links[link].fields;
  const double wavelengths = key::wavelengths.number(fields, section_);
  const std::vector<double> listed = key::occupied.numbers(fields);
  const auto taken = std::ranges::count_if(std::set(listed.begin(), listed.end()),
                                           [&](double each) { return each < wavelengths; });
  return key::fibers.number(fields) * (wavelengths - static_cast<double>(taken));
}

Resources OpticalContent::resources() const { return resources_in(peak_); }

Resources OpticalContent::resources_in(const Use& use) const {
  Resources all;
  for (int link = 0; link < std::ssize(lit_); ++link) {
    all.push_back({{"links", link},
                   reader_.link_name(link),
                   "wavelengths",
                   1.0 * std::max(use.crossing[2 * link], use.crossing[2 * link + 1]),
                   channels(link)});
  }
  for (int port = 0; port < std::ssize(use.ports); ++port) {
    const Setting& limit = port % 2 == 0 ? key::transmitters : key::receivers;
    all.push_back({{"nodes", port / 2},
                   reader_.names[port / 2],
                   std::string(limit.name),
                   1.0 * use.ports[port],
                   limit.number(reader_.instance.nodes[port / 2].fields, section_)});
  }
  return all;
}

Sheet OpticalContent::link_sheet() const {
  Sheet sheet = reader_.link_sheet({"forward", "backward", "available", "load"});
  for (int link = 0; link < std::ssize(lit_); ++link) {
    const int forward = peak_.crossing[2 * link];
    const int backward = peak_.crossing[2 * link + 1];
    reader_.add(
        sheet, reader_.instance.links[link],
        {forward, backward, channels(link), share(std::max(forward, backward), channels(link))});
  }
  return sheet;
}

Sheet OpticalContent::node_sheet() const {
  Sheet sheet = reader_.node_sheet();
  sheet.header.insert(sheet.header.end(),
                      {"starting", "transmitters", "ending", "receivers", "load"});
  for (std::size_t node = 0; node < sheet.rows.size(); ++node) {
    const Fields& fields = reader_.instance.nodes[node].fields;
    const double transmitters = key::transmitters.number(fields, section_);
    const double receivers = key::receivers.number(fields, section_);
    const int starting = peak_.ports[2 * node];
    const int ending = peak_.ports[2 * node + 1];
    sheet.rows[node].insert(sheet.rows[node].end(),
                            {starting, if_finite(transmitters), ending, if_finite(receivers),
                             std::max(share(starting, transmitters), share(ending, receivers))});
  }
  return sheet;
}

Frame OpticalContent::frame_with(const Resources& resources) const {
  Frame frame{.table = "links", .nodes = node_loads(resources, reader_.names.size())};
  for (int link = 0; link < std::ssize(lit_); ++link) {
    frame.strokes.push_back({link, resources[link].load()});
  }
  return frame;
}

Grid OpticalContent::occupancy(const std::vector<int>& links) const {
  Grid grid{
      "The share of a link's fibres, in both directions, that carry each wavelength. The fullest "
      "links come first.",
      "Wavelength",
      {}};
  for (const int link : links) {
    if (lit_[link].empty()) continue;
    std::vector<double> cells(lit_[link].rbegin()->first + 1);
    const double fibres = key::fibers.number(reader_.instance.links[link].fields) *
                          (reader_.instance.directed ? 1 : 2);
    for (const auto& [wavelength, count] : lit_[link]) cells[wavelength] = share(count, fibres);
    grid.widths.resize(std::max(grid.widths.size(), cells.size()), 1);
    grid.lines.push_back({reader_.link_name(link), std::move(cells), {"links", link}});
  }
  return grid;
}

void OpticalContent::describe(Sheet links, Sheet nodes, const Resources& resources,
                              Content& content) const {
  Layer layer{"Links",
              "The share of each link's wavelengths that are lit, in its busier direction. A node "
              "with limited equipment shows the share in use.",
              {frame_with(resources)}};
  if (periods_.size() > 1) {
    for (const Use& use : periods_) layer.frames.push_back(frame_with(resources_in(use)));
  }
  content.layers.insert(content.layers.begin(), std::move(layer));
  const Shortlist fullest = highest(links, "The fullest links, in wavelengths", "load");
  if (Grid grid = occupancy(fullest.rows); !grid.lines.empty()) {
    content.pictures.push_back({"Wavelength occupancy", std::move(grid)});
  }
  content.shortlists.insert(
      content.shortlists.begin(),
      {fullest, highest(nodes, "The nodes shortest of transceivers", "load")});
  content.tables.push_back(std::move(links));
  content.tables.push_back(std::move(nodes));
}

Sheet lightpath_sheet(const PlanReader& reader, const std::vector<Record>& lightpaths,
                      std::vector<std::string> more_keys) {
  more_keys.insert(more_keys.begin(), {"index", "source", "target", "links"});
  Sheet sheet{table_of("lightpaths", lightpaths, std::move(more_keys)), "lightpath"};
  for (const Record& lightpath : lightpaths) {
    sheet.rows[sheet.ties.size()].front() = sheet.ties.size();
    sheet.ties.push_back({lightpath.lookup("source", reader.nodes, "node"),
                          lightpath.lookup("target", reader.nodes, "node"),
                          rows_in("links", lightpath.lookups("links", reader.links, "link"))});
  }
  return sheet;
}

Trunks trunks_of(const Sheet& lightpaths) {
  Trunks trunks;
  for (int index = 0; index < std::ssize(lightpaths.ties); ++index) {
    trunks[{lightpaths.ties[index].source, lightpaths.ties[index].target}].lightpaths.push_back(
        index);
  }
  int row = 0;
  for (auto& [ends, trunk] : trunks) trunk.row = row++;
  return trunks;
}

void describe_trunks(const PlanReader& reader, const Trunks& trunks, Content& content) {
  Sheet sheet{{"pairs", {"source", "target", "lightpaths", "traffic", "load"}}, "node pair"};
  for (const auto& [ends, trunk] : trunks) {
    const auto count = static_cast<double>(trunk.lightpaths.size());
    sheet.add({reader.names[ends.first], reader.names[ends.second], count, trunk.traffic,
               share(trunk.traffic, count * key::capacity.number(reader.section))},
              {ends.first, ends.second, rows_in("lightpaths", trunk.lightpaths)});
  }
  content.layers.push_back(
      {"Lightpaths",
       "The virtual topology: the node pairs that lightpaths join, and how full those are.",
       {frame_of(sheet, "load")}});
  content.tables.push_back(std::move(sheet));
}

}  // namespace lambdaplan::report
