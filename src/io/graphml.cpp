#include "io/graphml.hpp"

#include <algorithm>
#include <map>

#include "base/text.hpp"
#include "io/attributed_graph.hpp"
#include "io/synonyms.hpp"
#include "io/tokens.hpp"

namespace lambdaplan::io {
namespace {

using Tag = XmlDocument::Element;

class GraphmlReader {
 public:
  explicit GraphmlReader(const XmlDocument& document) : xml_(document) {}

  Instance read(Notes& notes) {
    for (const Tag key : XmlDocument::all_named(xml_.root(), "key")) declare(key);
    const Tag graph = xml_.child(xml_.root(), "graph");
    graph_.instance.directed = XmlDocument::optional_attribute(graph, "edgedefault") == "directed";
    for (const auto& [name, value] : attributes_of(graph, "graph")) {
      if ((name == "label" || name == "name") && value.get<std::string>() != nullptr) {
        graph_.instance.name = *value.get<std::string>();
      } else {
        graph_.leave_out(name);
      }
    }
    for (const Tag hyperedge : XmlDocument::all_named(graph, "hyperedge")) {
      xml_.fail(hyperedge, "a hyperedge is no link");
    }
    for (const Tag node : XmlDocument::all_named(graph, "node")) read_node(node);
    for (const Tag edge : XmlDocument::all_named(graph, "edge")) read_edge(edge);
    return graph_.finish(notes);
  }

 private:
  struct Key {
    std::string name;
    std::string type;
  };

  void declare(Tag key) {
    const std::string id = xml_.attribute(key, "id");
    const auto [entry, is_new] = keys_.emplace(
        id, Key{XmlDocument::optional_attribute(key, "attr.name").value_or(id),
                XmlDocument::optional_attribute(key, "attr.type").value_or("string")});
    if (!is_new) xml_.fail(key, "duplicate key id " + quote(id));
    constexpr std::size_t most_keys = 1000;
    limits::require_within(keys_.size(), most_keys, "keys");
    const Tag fallback = xml_.optional_child(key, "default");
    const std::string scope = XmlDocument::optional_attribute(key, "for").value_or("all");
    for (const std::string kind : {"graph", "node", "edge"}) {
      if (!fallback.empty() && (scope == kind || scope == "all")) {
        defaults_[kind].set(entry->second.name, value_of(fallback, entry->second));
      }
    }
  }

  /// Drawings and other markup have no value.
  [[nodiscard]] Value value_of(Tag data, const Key& key) const {
    if (!data.find_child([](Tag part) { return part.type() == pugi::node_element; }).empty()) {
      return {};
    }
    const std::string text = xml_.text(data);
    if (text.empty()) return {};
    if (key.type == "boolean") return equal_ignoring_case(text, "true") || text == "1";
    const Setting* const field = field_called(key.name, fields_);
    const bool is_numeric =
        key.type != "string" ||
        (field != nullptr && (field->kind == Kind::number || field->kind == Kind::whole));
    if (!is_numeric) return text;
    const std::optional<double> number = parse_number(text);
    if (!number) {
      xml_.fail(data, fmt::format("{} must be a number, not {}", quote(key.name), quote(text)));
    }
    return *number;
  }

  Fields attributes_of(Tag element, const std::string& kind) {
    Fields fields;
    for (const Tag data : XmlDocument::all_named(element, "data")) {
      const auto key = keys_.find(xml_.attribute(data, "key"));
      if (key == keys_.end()) {
        xml_.fail(data, "undeclared key " + quote(xml_.attribute(data, "key")));
      }
      if (fields.contains(key->second.name)) {
        xml_.fail(data, "a second value of " + quote(key->second.name));
      }
      fields.set(key->second.name, value_of(data, key->second));
    }
    for (const auto& [name, value] : defaults_[kind]) {
      if (!fields.contains(name)) fields.set(name, value);
    }
    return fields;
  }

  void read_node(Tag node) {
    if (const Tag nested = xml_.optional_child(node, "graph")) {
      xml_.fail(nested, "a graph within a node cannot be read; ungroup it");
    }
    Fields fields = attributes_of(node, "node");
    fields.set("id", xml_.attribute(node, "id"));
    graph_.add_node(Record(fields, xml_.place(node)));
  }

  /// NetworkX numbers parallel edges in the tag's id, so that is not unique and is not used.
  void read_edge(Tag edge) {
    const std::optional<std::string> directed = XmlDocument::optional_attribute(edge, "directed");
    if (directed && (*directed == "true" || *directed == "1") != graph_.instance.directed) {
      xml_.fail(edge, "directed and undirected edges cannot be mixed");
    }
    Fields fields = attributes_of(edge, "edge");
    for (const std::string_view end : {"source", "target"}) {
      fields.set(end, xml_.attribute(edge, end));
    }
    graph_.add_edge(Record(fields, xml_.place(edge)));
  }

  static std::vector<const Setting*> node_and_link_fields() {
    std::vector<const Setting*> fields = known_fields(Element::node);
    std::ranges::copy(known_fields(Element::link), std::back_inserter(fields));
    return fields;
  }

  const XmlDocument& xml_;
  AttributedGraph graph_{"graphml"};
  std::vector<const Setting*> fields_ = node_and_link_fields();
  std::map<std::string, Key> keys_;
  std::map<std::string, Fields> defaults_;
};

}  // namespace

bool is_graphml(const XmlDocument& document) {
  return XmlDocument::is_named(document.root(), "graphml");
}

Instance read_graphml(const XmlDocument& document, Notes& notes) {
  return GraphmlReader(document).read(notes);
}

}  // namespace lambdaplan::io
