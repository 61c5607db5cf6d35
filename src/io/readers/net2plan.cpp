// Net2Plan's designs and traffic files.
#include <algorithm>
#include <set>

#include "io/readers/readers.hpp"
#include "io/rules/merge.hpp"
#include "io/syntax/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

using Tags = std::vector<Tag>;

constexpr Setting coordinate{.range = any_sign};

std::string attribute_or_empty(Tag tag, std::string_view name) {
  return XmlDocument::optional_attribute(tag, name).value_or("");
}

/// Its network framework adds two such nodes for anycast, with a link to every real one.
bool is_virtual(Tag node) {
  return std::ranges::any_of(XmlDocument::all_named(node, "tag"), [](Tag tag) {
    return attribute_or_empty(tag, "value").starts_with("$$$TAGNODE_INDICATIONVIRTUAL");
  });
}

/// A coupling makes a demand, usually of a lower layer, carry a link. Both are decisions of the
/// design, and neither fibres nor traffic.
class Couplings {
 public:
  explicit Couplings(Tag root) {
    for (const Tag tag : root.children()) {
      const bool is_between = XmlDocument::is_named(tag, "layerCoupling") ||
                              XmlDocument::is_named(tag, "layerCouplingDemand") ||
                              XmlDocument::is_named(tag, "layerCouplingMulticastDemand");
      if (!is_between && !XmlDocument::is_named(tag, "sameLayerCouplingDemand")) continue;
      joins_layers = joins_layers || is_between;
      const std::string links = attribute_or_empty(tag, "upperLayerLinkId") +
                                attribute_or_empty(tag, "upperLayerLinkIds") +
                                attribute_or_empty(tag, "layerLinkId");
      for (const std::string_view link : split_at(links, " ,"))
        coupled_.insert({"link", attribute_or_empty(tag, "upperLayerId"), std::string(link)});
      coupled_.insert({"demand", attribute_or_empty(tag, "lowerLayerId"),
                       attribute_or_empty(tag, "lowerLayerDemandId") +
                           attribute_or_empty(tag, "layerDemandId")});
    }
  }

  /// Version 3 counts ids within each layer, and later ones within the file.
  [[nodiscard]] bool has(Tag layer, const std::string& kind, Tag element) const {
    const std::string id = attribute_or_empty(element, "id");
    return !id.empty() && (coupled_.contains({kind, "", id}) ||
                           coupled_.contains({kind, attribute_or_empty(layer, "id"), id}));
  }

  bool joins_layers = false;

 private:
  /// The kind, the layer if it is named, and the id.
  std::set<std::array<std::string, 3>> coupled_;
};

struct Net2PlanLayer {
  Tag tag;
  Tags links = {};
  Tags demands = {};
  bool has_carried_links = false;

  [[nodiscard]] std::string name() const {
    return attribute_or_empty(tag, attribute_or_empty(tag, "name").empty() ? "id" : "name");
  }
};

class Net2PlanReader {
 public:
  Net2PlanReader(const XmlDocument& document, Reading& reading)
      : xml_(document), reading_(reading) {}

  Draft read() {
    instance_.name = attribute_or_empty(xml_.root(), "name");
    if (const Tag physical = xml_.optional_child(xml_.root(), "physicalTopology")) {
      read_nodes(physical);
      read_links(XmlDocument::all_named(physical, "link"), "linkLengthInKm",
                 "linkCapacityInErlangs");
      read_demands(
          XmlDocument::all_named(xml_.optional_child(xml_.root(), "demandSet"), "demandEntry"),
          "offeredTrafficInErlangs");
    } else {
      read_nodes(xml_.root());
      read_layers();
    }
    if (!instance_.links.empty())
      reading_.leave_out("Net2Plan's routes, failure states and attributes");
    return {std::move(instance_), Frame::geographic};
  }

 private:
  /// Names become the ids, if they can tell the nodes apart.
  void read_nodes(Tag parent) {
    std::set<std::string> names{""};
    std::vector<std::string> dropped;
    bool is_placed = false;
    for (const Tag node : XmlDocument::all_named(parent, "node")) {
      const auto index = static_cast<int>(instance_.nodes.size());
      const std::string id =
          XmlDocument::optional_attribute(node, "id").value_or(std::to_string(index));
      const std::string name = attribute_or_empty(node, "name");
      if (is_virtual(node)) {
        virtual_nodes_.insert(id);
        dropped.push_back(name);
        continue;
      }
      if (!nodes_.add(id, index)) xml_.fail(node, "duplicate node id " + quote(id));
      names.insert(name);
      Fields& fields =
          instance_.nodes.emplace_back(Node{id, name.empty() ? Fields() : Fields{{"name", name}}})
              .fields;
      if (!XmlDocument::optional_attribute(node, "xCoord")) continue;
      fields.set(key::x.name, xml_.number(node, "xCoord", coordinate));
      fields.set(key::y.name, xml_.number(node, "yCoord", coordinate));
      is_placed = is_placed || key::x.number(fields) != 0 || key::y.number(fields) != 0;
    }
    for (Node& node : instance_.nodes) {
      if (names.size() > instance_.nodes.size()) {
        node.id = key::name.text(node.fields);
        node.fields.erase(key::name.name);
      }
      if (!is_placed) node.fields.erase(key::x.name);
      if (!is_placed) node.fields.erase(key::y.name);
    }
    if (!dropped.empty())
      reading_.note("the nodes tagged as virtual are left out, with their links and demands: {}",
                    quoted_few(dropped));
  }

  [[nodiscard]] int node_at(Tag element, std::string_view attribute) const {
    const std::string id = xml_.attribute(element, attribute);
    const std::optional<int> node = nodes_.find(id);
    if (!node) xml_.fail(element, fmt::format("{} is the unknown node {}", attribute, quote(id)));
    return *node;
  }

  void read_links(const Tags& links, std::string_view length, std::string_view capacity) {
    for (const Tag link : links) {
      Fields fields;
      if (XmlDocument::optional_attribute(link, length)) {
        fields.set(key::length_km.name, rounded(xml_.number(link, length, key::length_km), 9));
      }
      // The largest double stands for no limit.
      if (const auto installed = parse_number(attribute_or_empty(link, capacity));
          installed > 0 && installed <= limits::magnitude) {
        fields.set(key::installed.name, *installed);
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

  /// Without what is coupled or virtual.
  [[nodiscard]] Net2PlanLayer layer_in(Tag tag, const Couplings& couplings) const {
    Net2PlanLayer layer{tag};
    const auto is_real = [&](Tag element, std::string_view from, std::string_view to) {
      return !virtual_nodes_.contains(attribute_or_empty(element, from)) &&
             !virtual_nodes_.contains(attribute_or_empty(element, to));
    };
    for (const Tag link : XmlDocument::all_named(tag, "link")) {
      const bool is_carried = couplings.has(tag, "link", link);
      layer.has_carried_links = layer.has_carried_links || is_carried;
      if (!is_carried && is_real(link, "originNodeId", "destinationNodeId"))
        layer.links.push_back(link);
    }
    for (const Tag demand : XmlDocument::all_named(tag, "demand")) {
      if (!couplings.has(tag, "demand", demand) && is_real(demand, "ingressNodeId", "egressNodeId"))
        layer.demands.push_back(demand);
    }
    return layer;
  }

  /// In the order in which they are asked for links and demands.
  std::vector<Net2PlanLayer> ranked_layers(const Couplings& couplings, const std::string& wanted) {
    std::vector<Net2PlanLayer> layers;
    for (const Tag tag : XmlDocument::all_named(xml_.root(), "layer"))
      layers.push_back(layer_in(tag, couplings));
    std::ranges::stable_partition(layers, [](const Net2PlanLayer& layer) {
      return attribute_or_empty(layer.tag, "isDefaultLayer") == "true";
    });
    if (couplings.joins_layers)
      std::ranges::stable_sort(layers, {}, &Net2PlanLayer::has_carried_links);
    if (wanted.empty()) return layers;
    const auto found = std::ranges::find_if(layers, [&](const Net2PlanLayer& layer) {
      return equal_ignoring_case(layer.name(), wanted);
    });
    if (found == layers.end())
      refuse("`layer`: there is no layer {}, but {}", quote(wanted), names_of(layers));
    // The links of an upper layer are what the user asks for.
    if (found->has_carried_links && couplings.joins_layers)
      *found = layer_in(found->tag, Couplings(Tag()));
    std::rotate(layers.begin(), found, found + 1);
    return layers;
  }

  static std::string names_of(const std::vector<Net2PlanLayer>& layers) {
    std::vector<std::string> names(layers.size());
    std::ranges::transform(layers, names.begin(), &Net2PlanLayer::name);
    return quoted_few(names);
  }

  /// Links come from one layer, and so do demands, since layers differ in their units. Of coupled
  /// layers those are the lowest and the highest.
  void read_layers() {
    const Couplings couplings(xml_.root());
    const std::string wanted = reading_.text(hint::layer);
    const std::vector<Net2PlanLayer> layers = ranked_layers(couplings, wanted);
    const Net2PlanLayer* fibres = nullptr;
    const Net2PlanLayer* traffic = nullptr;
    for (const Net2PlanLayer& layer : layers) {
      if (fibres == nullptr && !layer.links.empty()) fibres = &layer;
      const bool is_higher = couplings.joins_layers && wanted.empty() && layer.has_carried_links;
      if ((traffic == nullptr || is_higher) && !layer.demands.empty()) traffic = &layer;
      if (const std::size_t multicast = XmlDocument::all_named(layer.tag, "multicastDemand").size();
          multicast > 0) {
        reading_.warn("layer {} has {}, which no model takes", quote(layer.name()),
                      counted(multicast, "multicast demand"));
      }
    }
    // A capacity is in the unit of its own layer's traffic.
    if (fibres != nullptr)
      read_links(fibres->links, "lengthInKm",
                 traffic == fibres || layers.size() == 1 ? "capacity" : "");
    if (traffic != nullptr) read_demands(traffic->demands, "offeredTraffic");
    tell_of_layers(layers, fibres, traffic);
  }

  void tell_of_layers(const std::vector<Net2PlanLayer>& layers, const Net2PlanLayer* fibres,
                      const Net2PlanLayer* traffic) {
    std::size_t others = 0;
    for (const Net2PlanLayer& layer : layers) {
      others += (&layer == fibres ? 0 : layer.links.size()) +
                (&layer == traffic ? 0 : layer.demands.size());
    }
    const auto name = [](const Net2PlanLayer* layer) {
      return layer != nullptr ? quote(layer->name()) : "none";
    };
    if (layers.size() > 1) {
      reading_.note(
          "of the layers {}, the links are those of {} and the demands those of {}{}; `layer` "
          "names another",
          names_of(layers), name(fibres), name(traffic),
          others > 0 ? fmt::format(", which leaves out {} other links and demands", others) : "");
    }
    if (std::ranges::any_of(layers, &Net2PlanLayer::has_carried_links))
      reading_.leave_out("the links that demands carry, and those demands");
  }

  const XmlDocument& xml_;
  Reading& reading_;
  Instance instance_{.directed = true, .origin = std::string(net2plan_origin)};
  IdIndex nodes_;
  std::set<std::string> virtual_nodes_;
};

}  // namespace

bool is_net2plan(const XmlDocument& document) {
  const auto has = [&](std::string_view name) {
    return !XmlDocument::all_named(document.root(), name).empty();
  };
  return XmlDocument::is_named(document.root(), "network") &&
         (has("physicalTopology") || has("layer") || has("node"));
}

Draft read_net2plan(const XmlDocument& document, Reading& reading) {
  return Net2PlanReader(document, reading).read();
}

}  // namespace lambdaplan::io
