#include "io/attributed_graph.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/synonyms.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

/// NetworkX names the nodes of a grid by tuples, which become lists.
std::string node_id(const Record& record, std::string_view key) {
  const auto* const parts = record.value(key).get<List>();
  if (parts == nullptr) return record.id(key);
  std::string id;
  for (const Value& part : *parts) {
    const auto* const text = part.get<std::string>();
    id += (id.empty() ? "" : ",") + (text != nullptr ? *text : describe(part));
  }
  return id;
}

Position position_of(const Record& node) {
  if (!node.has("pos")) return std::nullopt;
  const List& pos = node.list("pos");
  if (pos.size() < 2 || pos[0].get<double>() == nullptr || pos[1].get<double>() == nullptr) {
    node.fail("\"pos\" must hold two numbers");
  }
  return std::array{*pos[0].get<double>(), *pos[1].get<double>()};
}

}  // namespace

Fields AttributedGraph::known_attributes(const Record& record,
                                         const std::vector<const Setting*>& known,
                                         std::initializer_list<std::string_view> structural) {
  Fields fields;
  for (const auto& [name, value] : record.fields()) {
    if (std::ranges::count(structural, name) > 0) continue;
    const Setting* const meant = field_called(name, known);
    const bool is_taken = meant != nullptr && name != meant->name &&
                          (record.has(meant->name) || fields.contains(meant->name));
    if (meant == nullptr || is_taken || value == Value()) {
      leave_out(name);
    } else {
      fields.set(meant->name, meant == &key::name ? record.id(name) : value);
    }
  }
  // In one order, so that a graph gives the same file from any format.
  Fields ordered;
  for (const Setting* const field : known) {
    if (const Value* const value = fields.find(field->name)) ordered.set(field->name, *value);
  }
  return ordered;
}

void AttributedGraph::add_node(const Record& node) {
  const std::string id = node_id(node, "id");
  limits::require_within(instance.nodes.size() + 1, limits::nodes, "nodes");
  if (!nodes.add(id, static_cast<int>(instance.nodes.size()))) {
    node.fail("duplicate node id " + quote(id));
  }
  instance.nodes.push_back({id, known_attributes(node, node_fields_, {"id", "pos"})});
  positions_.push_back(position_of(node));
}

void AttributedGraph::add_edge(const Record& edge) {
  const auto end = [&](const std::string& key) {
    return Record(Fields{{key, node_id(edge, key)}}, edge.place()).lookup(key, nodes, "node");
  };
  limits::require_within(instance.links.size() + 1, limits::links, "links");
  instance.links.push_back(
      {edge.has("id") ? edge.id("id") : fmt::format("L{}", instance.links.size()), end("source"),
       end("target"), known_attributes(edge, link_fields_, {"id", "source", "target", "key"})});
}

void AttributedGraph::leave_out(std::string_view attribute) { unused_.insert(quote(attribute)); }

Instance AttributedGraph::finish(Notes& notes) {
  place_nodes(instance, positions_, notes);
  merge_opposite_links(instance, notes);
  measure_links(instance, notes);
  if (!unused_.empty()) {
    notes.remarks.push_back("no model uses the attributes " +
                            first_few(std::vector(unused_.begin(), unused_.end()), 12));
  }
  return std::move(instance);
}

}  // namespace lambdaplan::io
