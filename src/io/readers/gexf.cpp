// GEXF, as Gephi and NetworkX write it. Positions under "viz" are only a drawing, and are left out.
#include <map>

#include "io/readers/attributed_graph.hpp"
#include "io/readers/readers.hpp"

namespace lambdaplan::io {
namespace {

/// The attributes that are declared for nodes, or for edges.
class Declared {
 public:
  Declared(const XmlDocument& xml, Tag graph, std::string_view kind) : xml_(xml) {
    for (const Tag group : XmlDocument::all_named(graph, "attributes")) {
      if (XmlDocument::optional_attribute(group, "class") != kind) continue;
      for (const Tag attribute : XmlDocument::all_named(group, "attribute")) {
        const std::string id = xml.attribute(attribute, "id");
        titles_[id] = XmlDocument::optional_attribute(attribute, "title").value_or(id);
        limits::require_within(titles_.size(), limits::attributes, "attributes");
        if (const Tag fallback = xml.optional_child(attribute, "default"))
          defaults_.set(titles_[id], xml.text(fallback));
      }
    }
  }

  /// With those of the tag's own attributes that are named.
  [[nodiscard]] Fields of(Tag element, std::initializer_list<std::string_view> own) const {
    Fields fields = defaults_;
    for (const Tag value :
         XmlDocument::all_named(xml_.optional_child(element, "attvalues"), "attvalue")) {
      const auto title = titles_.find(
          xml_.attribute(value, XmlDocument::optional_attribute(value, "for") ? "for" : "id"));
      if (title == titles_.end()) xml_.fail(value, "the attribute is not declared");
      fields.set(title->second, xml_.attribute(value, "value"));
    }
    for (const std::string_view name : own) {
      if (const auto text = XmlDocument::optional_attribute(element, name)) fields.set(name, *text);
    }
    return fields;
  }

 private:
  const XmlDocument& xml_;
  std::map<std::string, std::string> titles_;
  Fields defaults_;
};

}  // namespace

Draft read_gexf(const XmlDocument& document, Reading& reading) {
  const Tag root = document.child(document.root(), "graph");
  const std::string usual =
      XmlDocument::optional_attribute(root, "defaultedgetype").value_or("undirected");
  AttributedGraph graph("gexf");
  const Declared node_attributes(document, root, "node");
  for (const Tag node : XmlDocument::all_named(document.child(root, "nodes"), "node")) {
    if (const Tag nested = document.optional_child(node, "nodes"))
      document.fail(nested, "nodes within a node cannot be read; ungroup them");
    if (!document.optional_child(node, "position").empty()) reading.leave_out("the drawing");
    graph.add_node(node_attributes.of(node, {"id", "label"}), document.place(node));
  }
  const Declared edge_attributes(document, root, "edge");
  std::optional<bool> directed;
  for (const Tag edge : XmlDocument::all_named(document.optional_child(root, "edges"), "edge")) {
    const bool is_one_way =
        XmlDocument::optional_attribute(edge, "type").value_or(usual) == "directed";
    if (directed.value_or(is_one_way) != is_one_way)
      document.fail(edge, "directed and undirected edges cannot be mixed");
    directed = is_one_way;
    graph.add_edge(edge_attributes.of(edge, {"source", "target", "weight"}), document.place(edge));
  }
  graph.draft.instance.directed = directed.value_or(false);
  return graph.finish(reading);
}

}  // namespace lambdaplan::io
