#include "io/readers/attributed_graph.hpp"

#include <algorithm>
#include <cmath>

#include "io/rules/fields.hpp"
#include "io/rules/headings.hpp"
#include "io/rules/names.hpp"
#include "io/syntax/tokens.hpp"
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

/// Two numbers or three, in a list or in a text. False if the value is anything else.
bool take_position(const Value& pos, Fields& fields) {
  const std::string text = pos.get<Fields>() == nullptr ? as_text(pos) : "";
  const std::vector<std::string_view> parts = split_at(text, ",; []()!");
  if (parts.size() < 2 || parts.size() > 3 ||
      !std::ranges::all_of(parts,
                           [](std::string_view part) { return parse_number(part).has_value(); }))
    return false;
  if (fields.contains(key::lon.name) || fields.contains(key::x.name)) return true;
  fields.set(key::x.name, *parse_number(parts[0]));
  fields.set(key::y.name, *parse_number(parts[1]));
  return true;
}

/// NetworkX before 2.0 and D3 before 4 give the ends so.
bool are_positions(const std::vector<Record>& edges, const std::array<std::string, 2>& ends,
                   const IdIndex& ids, std::size_t nodes) {
  return std::ranges::all_of(edges, [&](const Record& edge) {
    return std::ranges::all_of(ends, [&](const std::string& end) {
      const auto* const number = edge.fields().get<double>(end);
      return number != nullptr && *number >= 0 && *number < static_cast<double>(nodes) &&
             *number == std::floor(*number) && !ids.find(edge.id(end));
    });
  });
}

}  // namespace

std::vector<Record> Attributed::records() const {
  std::vector<Record> all;
  all.reserve(items_.size());
  for (const auto& [attributes, place] : items_) all.emplace_back(attributes, place);
  return all;
}

std::vector<std::string> keys_of(const Fields& fields) {
  std::vector<std::string> keys;
  for (const auto& [name, value] : fields) keys.push_back(name);
  return keys;
}

void AttributedGraph::add_node(Fields attributes, std::string place) {
  limits::require_within(nodes_.size() + 1, limits::nodes, "nodes");
  nodes_.add(std::move(attributes), std::move(place));
}

void AttributedGraph::add_edge(Fields attributes, std::string place) {
  limits::require_within(edges_.size() + 1, limits::links, "links");
  edges_.add(std::move(attributes), std::move(place));
}

void AttributedGraph::add_attribute(const std::string& name, const Value& value, Reading& reading) {
  if ((name == "name" || name == "label") && value.get<std::string>() != nullptr) {
    draft.instance.name = *value.get<std::string>();
  } else if (name == "crs") {
    const std::string system = squashed(as_text(value));
    frame = system.find("4326") != std::string::npos || system.find("longlat") != std::string::npos
                ? Frame::degrees
                : Frame::metres;
  } else {
    reading.leave_out(quote(name));
  }
}

void AttributedGraph::ignore_yed_arrows(Reading& reading) {
  if (std::exchange(draft.instance.directed, false) && reading.text(hint::links) == "auto") {
    reading.note(
        "yEd calls every graph directed, so the links are taken as two-way; `links=one-way` "
        "follows the arrows");
  }
}

IdIndex AttributedGraph::take_nodes(Reading& reading) {
  const std::vector<Record> nodes = nodes_.records();
  std::vector<Fields> fields = fields_of(nodes, Element::node, {"id", "pos"}, draft, reading);
  const bool has_ids =
      std::ranges::any_of(nodes, [](const Record& node) { return node.has("id"); });
  const bool has_plane =
      std::ranges::any_of(fields, [](const Fields& own) { return own.contains(key::x.name); });
  IdIndex ids;
  std::size_t odd_positions = 0;
  for (int index = 0; index < std::ssize(nodes); ++index) {
    const Record& node = nodes[index];
    const std::string id = has_ids || !fields[index].contains(key::name.name)
                               ? node_id(node, "id")
                               : key::name.text(fields[index]);
    if (!ids.add(id, index)) node.fail("duplicate node id " + quote(id));
    if (node.has("pos") && node.value("pos") != Value() &&
        !take_position(node.value("pos"), fields[index]))
      ++odd_positions;
    draft.instance.nodes.push_back({id, std::move(fields[index])});
  }
  if (odd_positions > 0)
    reading.warn(R"("pos" is left out at {}, where it is not two numbers)",
                 counted(odd_positions, "node"));
  if (!has_plane || frame == Frame::degrees || frame == Frame::metres) draft.frame = frame;
  return ids;
}

void AttributedGraph::take_edges(const IdIndex& ids, Reading& reading) {
  const std::vector<Record> edges = edges_.records();
  if (edges.empty()) return;
  std::array<std::string, 2> ends{"source", "target"};
  const std::vector<std::string> keys = keys_of(edges.front().fields());
  if (const auto found = find_ends(keys); found && !edges.front().has("source"))
    ends = {keys[found->front()], keys[found->back()]};
  const bool by_position = are_positions(edges, ends, ids, nodes_.size());
  if (by_position)
    reading.note("no end of a link is an id, so they are taken as positions in the list of nodes");
  const NodeFinder finder(draft.instance);
  std::vector<Fields> fields =
      fields_of(edges, Element::link, {"id", "key", ends[0], ends[1]}, draft, reading);
  for (const Record& edge : edges) {
    const auto end = [&](const std::string& key) {
      if (by_position) return edge.whole(key);
      const std::string id = node_id(edge, key);
      const std::optional<int> node = ids.find(id) ? ids.find(id) : finder.find(id);
      if (!node || composed(draft.instance.nodes[*node].id) != composed(id))
        edge.fail(fmt::format("unknown node {} in {}", quote(id), quote(key)));
      return *node;
    };
    std::vector<Link>& links = draft.instance.links;
    if (edge.has("id") && !draft.instance.directed) draft.listing = Listing::named;
    links.push_back({edge.has("id") ? edge.id("id") : fmt::format("L{}", links.size()),
                     end(ends[0]), end(ends[1]), std::move(fields[links.size()])});
  }
}

Draft AttributedGraph::finish(Reading& reading) {
  take_edges(take_nodes(reading), reading);
  return std::move(draft);
}

}  // namespace lambdaplan::io
