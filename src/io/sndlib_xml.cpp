#include "io/sndlib_xml.hpp"

#include <set>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "io/third_party.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

using Element = XmlDocument::Element;

constexpr Setting any_coordinate{.range = any_sign};

class SndlibXmlReader {
 public:
  SndlibXmlReader(const XmlDocument& document, Notes& notes) : xml_(document), notes_(notes) {}

  Instance read() {
    const Element structure = xml_.child(xml_.root(), "networkStructure");
    for (const Element node : xml_.children(xml_.child(structure, "nodes"), "node")) {
      read_node(node);
    }
    IdIndex links;
    for (const Element link : xml_.children(xml_.optional_child(structure, "links"), "link")) {
      instance_.links.push_back(read_connection(link, "link", links));
      note_unused(link, "preInstalledModule", "link capacities and costs");
      note_unused(link, "setupCost", "link capacities and costs");
      note_unused(link, "routingCost", "link capacities and costs");
      note_unused(link, "additionalModules", "capacity modules");
    }
    IdIndex demands;
    for (const Element demand :
         xml_.children(xml_.optional_child(xml_.root(), "demands"), "demand")) {
      instance_.demands.push_back(read_connection(demand, "demand", demands));
      instance_.demands.back().fields.set(
          key::value.name, xml_.number(xml_.child(demand, "demandValue"), key::value));
      note_unused(demand, "routingUnit", "routing units");
      note_unused(demand, "maxPathLength", "path length limits");
      note_unused(demand, "admissiblePaths", "admissible paths");
    }
    finish_sndlib(instance_, positions_, unused_, notes_);
    return std::move(instance_);
  }

 private:
  std::string new_id(Element element, std::string_view noun, IdIndex& ids,
                     std::size_t index) const {
    std::string id = xml_.attribute(element, "id");
    if (!ids.add(id, static_cast<int>(index))) {
      xml_.fail(element, fmt::format("duplicate {} id {}", noun, quote(id)));
    }
    return id;
  }

  void read_node(Element node) {
    instance_.nodes.push_back({new_id(node, "node", nodes_, instance_.nodes.size()), {}});
    Position& position = positions_.emplace_back();
    if (const Element coordinates = xml_.optional_child(node, "coordinates")) {
      position = {xml_.number(xml_.child(coordinates, "x"), any_coordinate),
                  xml_.number(xml_.child(coordinates, "y"), any_coordinate)};
    }
  }

  Connection read_connection(Element element, std::string_view noun, IdIndex& ids) const {
    std::string id = new_id(element, noun, ids, 0);
    const auto end = [&](std::string_view name) {
      const Element named = xml_.child(element, name);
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

  void note_unused(Element parent, std::string_view name, const char* what) {
    if (!xml_.optional_child(parent, name).first_child().empty()) unused_.insert(what);
  }

  const XmlDocument& xml_;
  Notes& notes_;
  Instance instance_;
  std::vector<Position> positions_;
  IdIndex nodes_;
  std::set<std::string> unused_;
};

}  // namespace

bool is_sndlib_xml(const XmlDocument& document) {
  return XmlDocument::is_named(document.root(), "network") &&
         !document.optional_child(document.root(), "networkStructure").empty();
}

Instance read_sndlib_xml(const XmlDocument& document, Notes& notes) {
  return SndlibXmlReader(document, notes).read();
}

}  // namespace lambdaplan::io
