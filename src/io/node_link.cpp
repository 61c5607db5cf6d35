#include "io/node_link.hpp"

#include <algorithm>
#include <set>

#include "io/native.hpp"
#include "io/third_party.hpp"
#include "io/tokens.hpp"
#include "network/schemas/common.hpp"
#include "network/text.hpp"
#include "network/validate.hpp"

namespace lambdaplan::io {
namespace {

constexpr std::array<std::pair<std::string_view, const Setting*>, 6> synonyms{{
    {"label", &key::name},
    {"longitude", &key::lon},
    {"latitude", &key::lat},
    {"dist", &key::length_km},
    {"distance", &key::length_km},
    {"length", &key::length_km},
}};

class Reader {
 public:
  Reader(const Record& document, Notes& notes) : document_(document), notes_(notes) {}

  Instance read() {
    instance_.origin = "node-link";
    instance_.directed = document_.has("directed") && document_.truth("directed");
    read_nodes();
    read_links();
    instance_.demands = connections_from(document_, "demands", nodes_);
    for (const auto& [name, value] : document_.fields()) {
      constexpr std::array read{"directed", "multigraph", "graph",  "nodes",
                                "edges",    "links",      "demands"};
      if (std::ranges::find(read, name) == read.end()) unused_.insert(quote(name));
    }
    if (document_.fields().get<Fields>("graph") != nullptr) read_graph(document_.record("graph"));
    if (!unused_.empty()) {
      const std::vector<std::string> unused(unused_.begin(), unused_.end());
      notes_.remarks.push_back("no model uses the attributes " + first_few(unused, 12));
    }
    return std::move(instance_);
  }

 private:
  /// NetworkX names the nodes of a grid by tuples, which become lists.
  static std::string node_id(const Record& record, std::string_view key) {
    const auto* const parts = record.value(key).get<List>();
    if (parts == nullptr) return record.id(key);
    std::string id;
    for (const Value& part : *parts) {
      const auto* const text = part.get<std::string>();
      id += (id.empty() ? "" : ",") + (text != nullptr ? *text : describe(part));
    }
    return id;
  }

  int node_at(const Record& record, std::string_view key) const {
    const Fields named{{std::string(key), node_id(record, key)}};
    return Record(named, record.place()).lookup(key, nodes_, "node");
  }

  /// The attributes that some model knows, under their own names or a common synonym.
  Fields known_attributes(const Record& record, const std::vector<const Setting*>& known,
                          std::initializer_list<std::string_view> structural) {
    Fields fields;
    for (const Fields::Entry& attribute : record.fields()) {
      const std::string& name = attribute.first;
      if (std::ranges::find(structural, name) != structural.end()) continue;
      const auto meant = std::ranges::find_if(known, [&](const Setting* setting) {
        if (name == setting->name) return true;
        return !record.has(setting->name) && !fields.contains(setting->name) &&
               std::ranges::any_of(synonyms, [&](const auto& synonym) {
                 return synonym.second == setting && equal_ignoring_case(name, synonym.first);
               });
      });
      if (meant == known.end() || attribute.second == Value()) {
        unused_.insert(quote(name));
      } else {
        fields.set((*meant)->name, *meant == &key::name ? record.id(name) : attribute.second);
      }
    }
    return fields;
  }

  static Position position_of(const Record& node) {
    if (!node.has("pos")) return std::nullopt;
    const List& pos = node.list("pos");
    if (pos.size() < 2 || pos[0].get<double>() == nullptr || pos[1].get<double>() == nullptr) {
      node.fail("\"pos\" must hold two numbers");
    }
    return std::array{*pos[0].get<double>(), *pos[1].get<double>()};
  }

  void read_nodes() {
    const auto known = known_fields(Element::node);
    std::vector<Position> positions;
    for (const Record& node : document_.records("nodes")) {
      const std::string id = node_id(node, "id");
      if (!nodes_.add(id, static_cast<int>(instance_.nodes.size()))) {
        node.fail("duplicate node id " + quote(id));
      }
      instance_.nodes.push_back({id, known_attributes(node, known, {"id", "pos"})});
      positions.push_back(position_of(node));
    }
    place_nodes(instance_, positions, notes_);
  }

  void read_links() {
    if (document_.has("edges") && document_.has("links")) {
      document_.fail(R"(there are both "edges" and "links"; keep one list)");
    }
    const auto known = known_fields(Element::link);
    for (const Record& edge : document_.records(document_.has("links") ? "links" : "edges")) {
      instance_.links.push_back(
          {edge.has("id") ? edge.id("id") : fmt::format("L{}", instance_.links.size()),
           node_at(edge, "source"), node_at(edge, "target"),
           known_attributes(edge, known, {"id", "source", "target", "key"})});
    }
    merge_opposite_links(instance_, notes_);
    measure_links(instance_, notes_);
  }

  void read_graph(const Record& graph) {
    for (const auto& [name, value] : graph.fields()) {
      if (name == "name") {
        instance_.name = graph.id(name);
      } else if (name == "demands") {
        read_demand_table(graph.record(name));
      } else {
        unused_.insert(quote(name));
      }
    }
  }

  /// TopoHub's {"source": {"target": value}}.
  void read_demand_table(const Record& table) {
    const auto node_named = [&](const Record& where, const std::string& id) {
      const std::optional<int> node = nodes_.find(id);
      if (!node) where.fail("unknown node " + quote(id));
      return *node;
    };
    for (const auto& [source, targets] : table.fields()) {
      const Record row = table.record(source);
      for (const auto& [target, value] : row.fields()) {
        instance_.demands.push_back({fmt::format("D{}", instance_.demands.size()),
                                     node_named(table, source), node_named(row, target),
                                     Fields{{"value", row.amount(target)}}});
      }
    }
  }

  const Record& document_;
  Notes& notes_;
  Instance instance_;
  IdIndex nodes_;
  std::set<std::string> unused_;
};

}  // namespace

bool is_node_link(const Record& document) {
  return !document.has("format") &&
         (document.has("edges") || document.has("graph") || document.has("multigraph"));
}

Instance read_node_link(const Record& document, Notes& notes) {
  return Reader(document, notes).read();
}

}  // namespace lambdaplan::io
