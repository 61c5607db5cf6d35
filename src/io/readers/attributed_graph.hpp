// What the formats for graphs have in common: nodes and edges with free attributes.
#pragma once

#include <string>
#include <vector>

#include "io/rules/reading.hpp"
#include "schema/record.hpp"

namespace lambdaplan::io {

/// Objects of a file, each with the place by which a message names it.
class Attributed {
 public:
  void add(Fields attributes, std::string place) {
    items_.emplace_back(std::move(attributes), std::move(place));
  }
  [[nodiscard]] std::size_t size() const { return items_.size(); }
  /// They last until the next `add`.
  [[nodiscard]] std::vector<Record> records() const;

 private:
  std::vector<std::pair<Fields, std::string>> items_;
};

std::vector<std::string> keys_of(const Fields& fields);

/// Attributes are kept where some model knows their name, or a common synonym of it.
class AttributedGraph {
 public:
  explicit AttributedGraph(std::string origin) { draft.instance.origin = std::move(origin); }

  void add_node(Fields attributes, std::string place);
  void add_edge(Fields attributes, std::string place);
  /// Of the whole graph, of which only the name is kept.
  void add_attribute(const std::string& name, const Value& value, Reading& reading);
  /// yEd calls every graph directed, whatever is drawn.
  void ignore_yed_arrows(Reading& reading);

  Draft finish(Reading& reading);

  Draft draft;
  /// Of the nodes' `pos`.
  Frame frame = Frame::unknown;

 private:
  IdIndex take_nodes(Reading& reading);
  void take_edges(const IdIndex& ids, Reading& reading);

  Attributed nodes_;
  Attributed edges_;
};

}  // namespace lambdaplan::io
