// GraphML, with one graph that is not nested.
#include <algorithm>
#include <map>

#include "io/readers/attributed_graph.hpp"
#include "io/readers/readers.hpp"
#include "io/syntax/quantities.hpp"
#include "io/syntax/tokens.hpp"

namespace lambdaplan::io {
namespace {

class GraphmlReader {
 public:
  explicit GraphmlReader(const XmlDocument& document) : xml_(document) {}

  Draft read(Reading& reading) {
    for (const Tag key : XmlDocument::all_named(xml_.root(), "key")) declare(key);
    const Tag graph = xml_.child(xml_.root(), "graph");
    graph_.draft.instance.directed =
        XmlDocument::optional_attribute(graph, "edgedefault") == "directed";
    for (const auto& [name, value] : attributes_of(graph, "graph"))
      graph_.add_attribute(name, value, reading);
    for (const Tag hyperedge : XmlDocument::all_named(graph, "hyperedge")) {
      xml_.fail(hyperedge, "a hyperedge is no link");
    }
    for (const Tag node : XmlDocument::all_named(graph, "node")) read_node(node);
    for (const Tag edge : XmlDocument::all_named(graph, "edge")) read_edge(edge);
    if (is_from_yed_) {
      graph_.ignore_yed_arrows(reading);
      reading.leave_out("the drawing");
    }
    return graph_.finish(reading);
  }

 private:
  struct Key {
    std::string name;
    std::string type;

    bool operator==(const Key&) const = default;
  };

  /// Cytoscape declares a key for nodes and again for edges.
  void declare(Tag tag) {
    const std::string id = xml_.attribute(tag, "id");
    const std::string scope = XmlDocument::optional_attribute(tag, "for").value_or("all");
    const Key key{XmlDocument::optional_attribute(tag, "attr.name").value_or(id),
                  XmlDocument::optional_attribute(tag, "attr.type").value_or("string")};
    if (keys_[id].try_emplace(scope, key).first->second != key)
      xml_.fail(tag, "duplicate key id " + quote(id));
    limits::require_within(keys_.size(), limits::attributes, "keys");
    is_from_yed_ = is_from_yed_ || XmlDocument::optional_attribute(tag, "yfiles.type");
    const Tag fallback = xml_.optional_child(tag, "default");
    for (const std::string kind : {"graph", "node", "edge"}) {
      if (!fallback.empty() && (scope == kind || scope == "all"))
        defaults_[kind].set(key.name, value_of(fallback, key));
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
    const std::optional<double> number = key.type != "string" ? parse_number(text) : std::nullopt;
    return number ? Value(*number) : Value(text);
  }

  /// Of yEd's drawing, or empty.
  static std::string drawn_label(Tag element, std::string_view kind) {
    for (const Tag label : XmlDocument::all_within(element, kind)) {
      std::string text;
      for (const std::string_view word : split_at(label.child_value(), " \t\n"))
        text.append(text.empty() ? "" : " ").append(word);
      if (!text.empty()) return text;
    }
    return "";
  }

  Fields attributes_of(Tag element, const std::string& kind) {
    Fields fields;
    for (const Tag data : XmlDocument::all_named(element, "data")) {
      const auto scopes = keys_.find(xml_.attribute(data, "key"));
      if (scopes == keys_.end())
        xml_.fail(data, "undeclared key " + quote(xml_.attribute(data, "key")));
      const Key& key =
          scopes->second.contains(kind) ? scopes->second.at(kind) : scopes->second.begin()->second;
      if (fields.contains(key.name)) xml_.fail(data, "a second value of " + quote(key.name));
      fields.set(key.name, value_of(data, key));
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
    if (const std::string label = drawn_label(node, "NodeLabel"); !label.empty())
      fields.set("label", label);
    graph_.add_node(std::move(fields), xml_.place(node));
  }

  /// NetworkX numbers parallel edges in the tag's id, so that is not unique and is not used.
  void read_edge(Tag edge) {
    const std::optional<std::string> directed = XmlDocument::optional_attribute(edge, "directed");
    if (directed && (*directed == "true" || *directed == "1") != graph_.draft.instance.directed) {
      xml_.fail(edge, "directed and undirected edges cannot be mixed");
    }
    Fields fields = attributes_of(edge, "edge");
    for (const std::string_view end : {"source", "target"}) {
      fields.set(end, xml_.attribute(edge, end));
    }
    if (const std::string label = drawn_label(edge, "EdgeLabel"); !label.empty()) {
      fields.set(is_figure(label) && unit_size(Quantity(label).unit, Dimension::length)
                     ? "drawn length"
                     : "label",
                 label);
    }
    graph_.add_edge(std::move(fields), xml_.place(edge));
  }

  const XmlDocument& xml_;
  AttributedGraph graph_{"graphml"};
  /// By id, and then by what they are for.
  std::map<std::string, std::map<std::string, Key>> keys_;
  std::map<std::string, Fields> defaults_;
  bool is_from_yed_ = false;
};

}  // namespace

Draft read_graphml(const XmlDocument& document, Reading& reading) {
  return GraphmlReader(document).read(reading);
}

}  // namespace lambdaplan::io
