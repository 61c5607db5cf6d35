// SNDlib's XML format: networks, and the files of measured demands that have no links.
#include "base/ids.hpp"
#include "io/readers/readers.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

constexpr Setting any_coordinate{.range = any_sign};

class SndlibXmlReader {
 public:
  SndlibXmlReader(const XmlDocument& document, Reading& reading)
      : xml_(document), reading_(reading) {}

  Draft read() {
    const Tag structure = xml_.child(xml_.root(), "networkStructure");
    for (const Tag node : xml_.children(xml_.child(structure, "nodes"), "node")) {
      read_node(node);
    }
    IdIndex links;
    for (const Tag link : xml_.children(xml_.optional_child(structure, "links"), "link")) {
      instance_.links.push_back(read_connection(link, "link", links));
      if (const Tag capacity =
              xml_.optional_child(xml_.optional_child(link, "preInstalledModule"), "capacity");
          !capacity.empty() && xml_.number(capacity, key::value) > 0) {
        instance_.links.back().fields.set(key::installed.name, xml_.number(capacity, key::value));
      }
      note_unused(link, "setupCost", "link costs");
      note_unused(link, "routingCost", "link costs");
      note_unused(link, "additionalModules", "capacity modules");
    }
    IdIndex demands;
    for (const Tag demand : xml_.children(xml_.optional_child(xml_.root(), "demands"), "demand")) {
      instance_.demands.push_back(read_connection(demand, "demand", demands));
      instance_.demands.back().fields.set(
          key::value.name, xml_.number(xml_.child(demand, "demandValue"), key::value));
      note_unused(demand, "routingUnit", "routing units");
      note_unused(demand, "maxPathLength", "path length limits");
      note_unused(demand, "admissiblePaths", "admissible paths");
    }
    const bool is_drawn = XmlDocument::optional_attribute(xml_.child(structure, "nodes"),
                                                          "coordinatesType") == "pixel";
    return {std::move(instance_), is_drawn ? Frame::drawing : Frame::geographic};
  }

 private:
  std::string new_id(Tag element, std::string_view noun, IdIndex& ids, std::size_t index) const {
    std::string id = xml_.attribute(element, "id");
    if (!ids.add(id, static_cast<int>(index))) {
      xml_.fail(element, fmt::format("duplicate {} id {}", noun, quote(id)));
    }
    return id;
  }

  void read_node(Tag node) {
    instance_.nodes.push_back({new_id(node, "node", nodes_, instance_.nodes.size()), {}});
    if (const Tag coordinates = xml_.optional_child(node, "coordinates")) {
      instance_.nodes.back().fields = {
          {"x", xml_.number(xml_.child(coordinates, "x"), any_coordinate)},
          {"y", xml_.number(xml_.child(coordinates, "y"), any_coordinate)}};
    }
  }

  Connection read_connection(Tag element, std::string_view noun, IdIndex& ids) const {
    std::string id = new_id(element, noun, ids, 0);
    const auto end = [&](std::string_view name) {
      const Tag named = xml_.child(element, name);
      const std::optional<int> node = nodes_.find(xml_.text(named));
      if (!node) {
        xml_.fail(named,
                  fmt::format("{} {}: unknown node {}", noun, quote(id), quote(xml_.text(named))));
      }
      return *node;
    };
    const int source = end("source");
    const int target = end("target");
    return {std::move(id), source, target, {}};
  }

  void note_unused(Tag parent, std::string_view name, const char* what) {
    if (!xml_.optional_child(parent, name).first_child().empty()) reading_.leave_out(what);
  }

  const XmlDocument& xml_;
  Reading& reading_;
  Instance instance_{.origin = "sndlib"};
  IdIndex nodes_;
};

}  // namespace

bool is_sndlib_xml(const XmlDocument& document) {
  return XmlDocument::is_named(document.root(), "network") &&
         !document.optional_child(document.root(), "networkStructure").empty();
}

Draft read_sndlib_xml(const XmlDocument& document, Reading& reading) {
  return SndlibXmlReader(document, reading).read();
}

}  // namespace lambdaplan::io
