// What node-link JSON, GML and GraphML have in common: nodes and edges with free attributes.
#pragma once

#include <set>
#include <string>
#include <vector>

#include "io/third_party.hpp"
#include "schema/record.hpp"
#include "schema/validate.hpp"

namespace lambdaplan::io {

/// Attributes are kept where some model knows their name, or a common synonym of it.
class AttributedGraph {
 public:
  explicit AttributedGraph(std::string origin) { instance.origin = std::move(origin); }

  void add_node(const Record& node);
  /// After its nodes.
  void add_edge(const Record& edge);
  void leave_out(std::string_view attribute);

  Instance finish(Notes& notes);

  Instance instance;
  IdIndex nodes;

 private:
  Fields known_attributes(const Record& record, const std::vector<const Setting*>& known,
                          std::initializer_list<std::string_view> structural);

  std::vector<const Setting*> node_fields_ = known_fields(Element::node);
  std::vector<const Setting*> link_fields_ = known_fields(Element::link);
  std::vector<Position> positions_;
  std::set<std::string> unused_;
};

}  // namespace lambdaplan::io
