#include "io/merge.hpp"

#include <algorithm>
#include <numeric>

#include "base/text.hpp"
#include "io/net2plan.hpp"
#include "io/node_finder.hpp"
#include "io/third_party.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

/// The node with the same id and name, or else that name, or else that id.
std::optional<int> counterpart(const Node& node, const Instance& instance, const IdIndex& nodes) {
  const std::optional<int> by_id = nodes.find(node.id);
  const std::string name = key::name.text(node.fields);
  if (name.empty() || (by_id && key::name.text(instance.nodes[*by_id].fields) == name)) {
    return by_id;
  }
  return nodes.find(name) ? nodes.find(name) : by_id;
}

}  // namespace

void adopt_demands(Instance donor, Instance& instance, Notes& notes) {
  const IdIndex nodes = by_any_name(instance);
  std::vector<std::optional<int>> found(donor.nodes.size());
  std::ranges::transform(donor.nodes, found.begin(),
                         [&](const Node& node) { return counterpart(node, instance, nodes); });
  const bool is_nameless = donor.origin == net2plan_origin && donor.links.empty() &&
                           std::ranges::count(found, std::optional<int>()) > 0;
  if (is_nameless && found.size() != instance.nodes.size()) {
    refuse("the names of its {} are not the network's, and they cannot be matched in order to {}",
           counted(found.size(), "node"), instance.nodes.size());
  }
  if (is_nameless) {
    notes.remarks.emplace_back(
        "the names of its nodes are not the network's, so they are matched in order, as Net2Plan "
        "does");
    std::iota(found.begin(), found.end(), 0);
  }
  for (Demand& demand : donor.demands) {
    for (int* const end : {&demand.source, &demand.target}) {
      if (!found[*end]) {
        refuse("demand {}: the network has no node {}", quote(demand.id),
               quote(donor.nodes[*end].id));
      }
      *end = *found[*end];
    }
  }
  instance.demands = std::move(donor.demands);
  if (instance.origin.empty()) instance.origin = donor.origin;
}

void adopt_nodes(const std::vector<Node>& nodes, Instance& instance, Notes& notes) {
  const IdIndex known = by_any_name(instance);
  std::vector<const Node*> described(instance.nodes.size());
  std::vector<std::string> added;
  for (const Node& node : nodes) {
    const std::optional<int> index =
        known.find(node.id) ? known.find(node.id) : counterpart(node, instance, known);
    if (!index) {
      added.push_back(quote(instance.nodes.emplace_back(node).id));
      continue;
    }
    if (described[*index] != nullptr) {
      refuse("{} and {} are the same node", quote(described[*index]->id), quote(node.id));
    }
    described[*index] = &node;
    for (const auto& [name, value] : node.fields) instance.nodes[*index].fields.set(name, value);
  }
  if (added.size() == nodes.size()) {
    refuse("none of its nodes is in the network, which has ids such as {}",
           quote(instance.nodes.front().id));
  }
  if (!added.empty()) {
    notes.warnings.push_back("added without any link, since the network lacks them: " +
                             first_few(added));
  }
  if (const auto left = std::ranges::count(described, nullptr); left > 0) {
    notes.remarks.push_back(fmt::format("it leaves out {} of the network", counted(left, "node")));
  }
  measure_links(instance, notes);
}

}  // namespace lambdaplan::io
