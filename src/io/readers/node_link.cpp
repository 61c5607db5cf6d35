// Node-link JSON, and the maps of community meshes, which are dialects of it.
#include <algorithm>

#include "io/native.hpp"
#include "io/readers/attributed_graph.hpp"
#include "io/readers/readers.hpp"
#include "io/rules/headings.hpp"
#include "schema/validate.hpp"

namespace lambdaplan::io {
namespace {

/// Null if the list is missing or empty, or starts with no object.
const Fields* first_in(const Record& document, std::string_view key) {
  const auto* const list = document.fields().get<List>(key);
  return list != nullptr && !list->empty() ? list->front().get<Fields>() : nullptr;
}

/// Whether a list's objects call one of our fields by another name.
bool uses_synonyms(const Record& document, std::string_view key, Element element) {
  if (first_in(document, key) == nullptr) return false;
  const std::vector<const Setting*> known = reserved_fields(element);
  std::set<std::string_view> names;
  for (const Value& item : document.list(key)) {
    if (item.get<Fields>() == nullptr || names.size() > limits::attributes) return false;
    for (const auto& [name, value] : *item.get<Fields>()) names.insert(name);
  }
  return std::ranges::any_of(names, [&](std::string_view name) {
    const Meaning meaning = meaning_of(name, known);
    return name == "pos" || (meaning.field != nullptr && meaning.field->name != name &&
                             meaning.likeness != Likeness::loose);
  });
}

/// TopoHub's {"source": {"target": value}}.
void read_demand_table(const Record& table, const IdIndex& nodes, std::vector<Demand>& demands) {
  const auto node_named = [&](const Record& where, const std::string& id) {
    const std::optional<int> node = nodes.find(id);
    if (!node) where.fail("unknown node " + quote(id));
    return *node;
  };
  for (const auto& [source, targets] : table.fields()) {
    const Record row = table.record(source);
    for (const auto& [target, value] : row.fields()) {
      demands.push_back({fmt::format("D{}", demands.size()), node_named(table, source),
                         node_named(row, target), Fields{{"value", row.amount(target)}}});
    }
  }
}

/// With what it keeps under "properties", "location" and "nodeinfo" beside its own attributes.
Fields flattened(const Fields& nested) {
  Fields flat;
  for (const auto& [name, value] : nested) {
    if (value.get<Fields>() == nullptr ||
        (name != "properties" && name != "location" && name != "nodeinfo")) {
      flat.set(name == "node_id" ? "id" : name == "hostname" ? "name" : name, value);
      continue;
    }
    for (const auto& [inner, member] : flattened(*value.get<Fields>())) {
      if (!flat.contains(inner)) flat.set(inner, member);
    }
  }
  return flat;
}

bool is_located(const Fields& node) {
  return std::ranges::any_of(std::array{"latitude", "lat"}, [&](const char* name) {
    return node.contains(name) && *node.find(name) != Value();
  });
}

/// One link for each pair of the nodes that are kept, whatever the number of their radios.
void add_radio_links(const Record& document, const IdIndex& kept, AttributedGraph& graph,
                     Reading& reading) {
  std::set<std::pair<int, int>> pairs;
  std::map<std::string, std::size_t> dropped;
  for (const Record& link :
       document.has("links") ? document.records("links") : std::vector<Record>()) {
    const Fields flat = flattened(link.fields());
    const std::string type =
        flat.get<std::string>("type") != nullptr ? *flat.get<std::string>("type") : "wifi";
    const std::optional<int> source = kept.find(link.id("source"));
    const std::optional<int> target = kept.find(link.id("target"));
    if (squashed(type) != "wifi" && squashed(type) != "wireless") {
      ++dropped["of type " + quote(type)];
    } else if (!source || !target) {
      ++dropped["to a node that is left out or not listed"];
    } else if (!pairs.insert(std::minmax(*source, *target)).second) {
      ++dropped["between a pair that has one already"];
    } else {
      graph.add_edge(flat, link.place());
    }
  }
  std::vector<std::string> kinds;
  kinds.reserve(dropped.size());
  for (const auto& [kind, count] : dropped) kinds.push_back(counted(count, "link") + " " + kind);
  if (!kinds.empty()) reading.note("left out: {}", first_few(kinds));
  if (pairs.empty())
    reading.warn(
        "no radio link is left, so the wireless model takes any pair of nodes in range as one");
}

}  // namespace

bool is_node_link(const Record& document) {
  if (document.has("format")) return false;
  if (document.has("edges") || document.has("graph") || document.has("multigraph")) return true;
  // Without those keys it could be an instance, unless it is written as none is.
  const Fields* const node = first_in(document, "nodes");
  const Fields* const link = first_in(document, "links");
  const auto has_section = [&](const Schema* schema) { return has_section_of(*schema, document); };
  if (node == nullptr || document.has("origin") || std::ranges::any_of(all_schemas(), has_section))
    return false;
  if (!node->contains("id") && node->contains("name")) return true;
  if (link != nullptr && !link->contains("source") && find_ends(keys_of(*link))) return true;
  const auto* const id = node->get<std::string>("id");
  return (link != nullptr && link->get<double>("source") != nullptr && id != nullptr &&
          !parse_number(*id)) ||
         uses_synonyms(document, "nodes", Element::node) ||
         uses_synonyms(document, "links", Element::link);
}

Draft read_node_link(const Record& document, Reading& reading) {
  if (document.has("edges") && document.has("links")) {
    document.fail(R"(there are both "edges" and "links"; keep one list)");
  }
  if (document.has("adjacency"))
    document.fail("this is NetworkX's adjacency form; save the graph with node_link_data");
  AttributedGraph graph("node-link");
  graph.draft.instance.directed = document.has("directed") && document.truth("directed");
  for (const Record& node : document.records("nodes")) graph.add_node(node.fields(), node.place());
  for (const auto& [name, value] : document.fields()) {
    constexpr std::array read{"directed", "multigraph", "graph", "nodes", "demands"};
    if (name == "edges" || name == "links") {
      for (const Record& edge : document.records(name)) graph.add_edge(edge.fields(), edge.place());
    } else if (std::ranges::count(read, name) == 0) {
      document.has("graph") ? reading.leave_out(quote(name))
                            : graph.add_attribute(name, value, reading);
    }
  }
  const Fields none;
  const Record attributes = document.fields().get<Fields>("graph") != nullptr
                                ? document.record("graph")
                                : Record(none, "");
  for (const auto& [name, value] : attributes.fields()) {
    if (name != "demands") graph.add_attribute(name, value, reading);
  }
  Draft draft = graph.finish(reading);
  const IdIndex nodes(draft.instance.nodes);
  draft.instance.demands =
      connections_from(document, "demands", [&](const Record& demand, std::string_view key) {
        return demand.lookup(key, nodes, "node");
      });
  if (attributes.has("demands"))
    read_demand_table(attributes.record("demands"), nodes, draft.instance.demands);
  return draft;
}

bool is_mesh_map(const Record& document) {
  const Fields* const node = first_in(document, "nodes");
  const auto* const type = document.fields().get<std::string>("type");
  return !document.has("format") && node != nullptr &&
         ((type != nullptr && squashed(*type) == "networkgraph") ||
          (!node->contains("id") && (node->contains("node_id") || node->contains("nodeinfo"))));
}

Draft read_mesh_map(const Record& document, Reading& reading) {
  AttributedGraph graph(document.has("type") ? "netjson" : "meshviewer");
  if (document.has("label")) graph.add_attribute("label", document.value("label"), reading);
  Attributed all;
  for (const Record& node : document.records("nodes"))
    all.add(flattened(node.fields()), node.place());
  const std::vector<Record> nodes = all.records();
  const bool is_map = std::ranges::any_of(nodes, is_located, &Record::fields);
  IdIndex kept;
  std::vector<std::string> unplaced;
  for (int index = 0; index < std::ssize(nodes); ++index) {
    const Record& node = nodes[index];
    if (is_map && !is_located(node.fields())) {
      unplaced.push_back(as_text(node.value(node.has("name")    ? "name"
                                            : node.has("label") ? "label"
                                                                : "id")));
    } else {
      kept.add(node.id("id"), index);
      graph.add_node(node.fields(), node.place());
    }
  }
  if (!unplaced.empty())
    reading.note("left out, for want of a position: {}", quoted_few(unplaced, 3));
  add_radio_links(document, kept, graph, reading);
  return graph.finish(reading);
}

}  // namespace lambdaplan::io
