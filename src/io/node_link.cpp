#include "io/node_link.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "io/attributed_graph.hpp"
#include "io/native.hpp"

namespace lambdaplan::io {
namespace {

/// TopoHub's {"source": {"target": value}}.
void read_demand_table(const Record& table, AttributedGraph& graph) {
  const auto node_named = [&](const Record& where, const std::string& id) {
    const std::optional<int> node = graph.nodes.find(id);
    if (!node) where.fail("unknown node " + quote(id));
    return *node;
  };
  std::vector<Demand>& demands = graph.instance.demands;
  for (const auto& [source, targets] : table.fields()) {
    const Record row = table.record(source);
    for (const auto& [target, value] : row.fields()) {
      demands.push_back({fmt::format("D{}", demands.size()), node_named(table, source),
                         node_named(row, target), Fields{{"value", row.amount(target)}}});
    }
  }
}

void read_graph_attributes(const Record& attributes, AttributedGraph& graph) {
  for (const auto& [name, value] : attributes.fields()) {
    if (name == "name") {
      graph.instance.name = attributes.id(name);
    } else if (name == "demands") {
      read_demand_table(attributes.record(name), graph);
    } else {
      graph.leave_out(name);
    }
  }
}

}  // namespace

bool is_node_link(const Record& document) {
  return !document.has("format") &&
         (document.has("edges") || document.has("graph") || document.has("multigraph"));
}

Instance read_node_link(const Record& document, Notes& notes) {
  if (document.has("edges") && document.has("links")) {
    document.fail(R"(there are both "edges" and "links"; keep one list)");
  }
  AttributedGraph graph("node-link");
  graph.instance.directed = document.has("directed") && document.truth("directed");
  for (const Record& node : document.records("nodes")) graph.add_node(node);
  for (const Record& edge : document.records(document.has("links") ? "links" : "edges")) {
    graph.add_edge(edge);
  }
  graph.instance.demands = connections_from(document, "demands", graph.nodes);
  for (const auto& [name, value] : document.fields()) {
    constexpr std::array read{"directed", "multigraph", "graph",  "nodes",
                              "edges",    "links",      "demands"};
    if (std::ranges::count(read, name) == 0) graph.leave_out(name);
  }
  if (document.fields().get<Fields>("graph") != nullptr) {
    read_graph_attributes(document.record("graph"), graph);
  }
  return graph.finish(notes);
}

}  // namespace lambdaplan::io
