#include "io/net2plan.hpp"

#include <algorithm>
#include <set>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "io/third_party.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

using Tag = XmlDocument::Element;
using Tags = std::vector<Tag>;

constexpr Setting coordinate{.range = any_sign};

class Net2PlanReader {
 public:
  Net2PlanReader(const XmlDocument& document, Notes& notes) : xml_(document), notes_(notes) {}

  Instance read() {
    instance_ = {.name = XmlDocument::optional_attribute(xml_.root(), "name").value_or(""),
                 .directed = true,
                 .origin = std::string(net2plan_origin)};
    if (const Tag physical = xml_.optional_child(xml_.root(), "physicalTopology")) {
      read_nodes(physical);
      read_links(XmlDocument::all_named(physical, "link"), "linkLengthInKm");
      read_demands(
          XmlDocument::all_named(xml_.optional_child(xml_.root(), "demandSet"), "demandEntry"),
          "offeredTrafficInErlangs");
    } else {
      read_nodes(xml_.root());
      read_layers(XmlDocument::all_named(xml_.root(), "layer"));
    }
    if (!instance_.links.empty()) {
      notes_.remarks.emplace_back(
          "no model uses Net2Plan's link capacities, routes, failure states and attributes");
    }
    merge_opposite_links(instance_, notes_);
    measure_links(instance_, notes_);
    return std::move(instance_);
  }

 private:
  /// Names become the ids, if they can tell the nodes apart.
  void read_nodes(Tag parent) {
    std::vector<Position> positions;
    std::set<std::string> names{""};
    for (const Tag node : XmlDocument::all_named(parent, "node")) {
      const auto index = static_cast<int>(instance_.nodes.size());
      const std::string id =
          XmlDocument::optional_attribute(node, "id").value_or(std::to_string(index));
      if (!nodes_.add(id, index)) xml_.fail(node, "duplicate node id " + quote(id));
      const std::string& name =
          *names.insert(XmlDocument::optional_attribute(node, "name").value_or("")).first;
      instance_.nodes.push_back({id, name.empty() ? Fields() : Fields{{"name", name}}});
      positions.emplace_back();
      if (XmlDocument::optional_attribute(node, "xCoord")) {
        positions.back() = {xml_.number(node, "xCoord", coordinate),
                            xml_.number(node, "yCoord", coordinate)};
      }
    }
    if (names.size() > instance_.nodes.size()) {
      for (Node& node : instance_.nodes) node = {key::name.text(node.fields), {}};
    }
    const auto is_set = [](const Position& position) {
      return position && *position != std::array<double, 2>{};
    };
    if (std::ranges::any_of(positions, is_set)) place_nodes(instance_, positions, notes_);
  }

  [[nodiscard]] int node_at(Tag element, std::string_view attribute) const {
    const std::string id = xml_.attribute(element, attribute);
    const std::optional<int> node = nodes_.find(id);
    if (!node) xml_.fail(element, fmt::format("{} is the unknown node {}", attribute, quote(id)));
    return *node;
  }

  void read_links(const Tags& links, std::string_view length) {
    for (const Tag link : links) {
      Fields fields;
      if (XmlDocument::optional_attribute(link, length)) {
        fields.set(key::length_km.name, rounded(xml_.number(link, length, key::length_km), 9));
      }
      instance_.links.push_back({fmt::format("L{}", instance_.links.size()),
                                 node_at(link, "originNodeId"), node_at(link, "destinationNodeId"),
                                 std::move(fields)});
    }
  }

  void read_demands(const Tags& demands, std::string_view traffic) {
    for (const Tag demand : demands) {
      instance_.demands.push_back({fmt::format("D{}", instance_.demands.size()),
                                   node_at(demand, "ingressNodeId"),
                                   node_at(demand, "egressNodeId"),
                                   {{"value", xml_.number(demand, traffic, key::value)}}});
    }
  }

  /// A coupling makes a lower layer's demand of an upper layer's link. Both are decisions of the
  /// design, which leaves the fibres at the bottom and the traffic at the top.
  void read_layers(const Tags& layers) {
    std::set<std::string> virtual_links;
    std::set<std::string> carriers;
    for (const Tag coupling : XmlDocument::all_named(xml_.root(), "layerCouplingDemand")) {
      virtual_links.insert(xml_.attribute(coupling, "upperLayerLinkId"));
      carriers.insert(xml_.attribute(coupling, "lowerLayerDemandId"));
    }
    const auto uncoupled = [&](Tag layer, std::string_view name,
                               const std::set<std::string>& coupled) {
      Tags found = XmlDocument::all_named(layer, name);
      std::erase_if(found, [&](Tag element) {
        return !coupled.empty() && coupled.contains(xml_.attribute(element, "id"));
      });
      return found;
    };
    for (const Tag layer : layers) {
      const Tags links = uncoupled(layer, "link", virtual_links);
      const Tags demands = uncoupled(layer, "demand", carriers);
      read_links(links, "lengthInKm");
      read_demands(demands, "offeredTraffic");
      const std::string name = quote(XmlDocument::optional_attribute(layer, "name").value_or(""));
      if (layers.size() > 1) {
        notes_.remarks.push_back(fmt::format(
            "layer {} gives {} of its {} and {} of its {}; the rest only couple it to another "
            "layer",
            name, links.size(), counted(XmlDocument::all_named(layer, "link").size(), "link"),
            demands.size(), counted(XmlDocument::all_named(layer, "demand").size(), "demand")));
      }
      if (const std::size_t multicast = XmlDocument::all_named(layer, "multicastDemand").size();
          multicast > 0) {
        notes_.warnings.push_back(fmt::format("layer {} has {}, which no model takes", name,
                                              counted(multicast, "multicast demand")));
      }
    }
  }

  const XmlDocument& xml_;
  Notes& notes_;
  Instance instance_;
  IdIndex nodes_;
};

}  // namespace

bool is_net2plan(const XmlDocument& document) {
  const auto has = [&](std::string_view name) {
    return !XmlDocument::all_named(document.root(), name).empty();
  };
  return XmlDocument::is_named(document.root(), "network") &&
         (has("physicalTopology") || has("layer") || has("node"));
}

Instance read_net2plan(const XmlDocument& document, Notes& notes) {
  return Net2PlanReader(document, notes).read();
}

}  // namespace lambdaplan::io
