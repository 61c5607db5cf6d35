#include "io/rules/merge.hpp"

#include <algorithm>
#include <numeric>

#include "io/rules/names.hpp"
#include "io/rules/optical_fields.hpp"
#include "io/rules/status.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

enum class Trust : std::uint8_t { ids, names };

/// For each node, the one with the same id and name, or else the one that its id or name finds.
std::vector<std::optional<int>> counterparts(const std::vector<Node>& nodes,
                                             const NodeFinder& finder, Trust trust,
                                             Reading& reading) {
  const std::vector<Node>& known = finder.instance().nodes;
  const IdIndex ids(known);
  std::vector<std::optional<int>> found(nodes.size());
  std::vector<std::size_t> open;
  std::vector<std::string> mentions;
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const std::string& id = nodes[index].id;
    const std::string name = key::name.text(nodes[index].fields);
    if (const std::optional<int> same = ids.find(id);
        same && !name.empty() && key::name.text(known[*same].fields) == name) {
      found[index] = same;
      continue;
    }
    open.push_back(index);
    mentions.push_back(
        !name.empty() && finder.find(name) && (trust == Trust::names || !finder.find(id)) ? name
                                                                                          : id);
  }
  const std::vector<std::optional<int>> rest = finder.find_all(mentions, reading);
  for (std::size_t index = 0; index < open.size(); ++index) found[open[index]] = rest[index];
  return found;
}

/// Where a file describes most nodes, one that it lacks is probably misspelt in the links.
void tell_of_missing(const std::vector<std::string>& missing, const Draft& donor,
                     Reading& reading) {
  if (missing.empty()) return;
  const std::vector<std::string> listed = ids_of(donor.instance.nodes);
  if (missing.size() > listed.size())
    return reading.note("it leaves out {} of the network", counted(missing.size(), "node"));
  constexpr std::size_t shown = 3;
  std::vector<std::string> named(missing.size());
  for (std::size_t index = 0; index < std::min(shown, missing.size()); ++index) {
    named[index] = fmt::format("{} (the nearest name is {})", quote(missing[index]),
                               quote(nearest_name(missing[index], listed)));
  }
  reading.warn("in the network, but missing here: {}", first_few(named, shown));
}

int other_end(const Link& link, int node) {
  return link.source == node ? link.target : link.source;
}

}  // namespace

void adopt_demands(Instance donor, Instance& instance, Reading& reading) {
  const NodeFinder finder(instance);
  std::vector<std::optional<int>> found = counterparts(donor.nodes, finder, Trust::names, reading);
  const bool is_nameless = donor.origin == net2plan_origin && donor.links.empty() &&
                           std::ranges::count(found, std::optional<int>()) > 0;
  if (is_nameless && found.size() != instance.nodes.size()) {
    refuse("the names of its {} are not the network's, and they cannot be matched in order to {}",
           counted(found.size(), "node"), instance.nodes.size());
  }
  if (is_nameless) {
    reading.note(
        "the names of its nodes are not the network's, so they are matched in order, as Net2Plan "
        "does");
    std::iota(found.begin(), found.end(), 0);
  }
  for (Demand& demand : donor.demands) {
    for (int* const end : {&demand.source, &demand.target}) {
      if (!found[*end])
        refuse("demand {}: {}", quote(demand.id), finder.lack_of(donor.nodes[*end].id));
      *end = *found[*end];
    }
  }
  instance.demands = std::move(donor.demands);
  instance.unit_gbps = donor.unit_gbps;
  if (instance.origin.empty()) instance.origin = donor.origin;
}

void adopt_nodes(const Draft& donor, Draft& network, Reading& reading) {
  Instance& instance = network.instance;
  const std::vector<Node>& nodes = donor.instance.nodes;
  const std::vector<std::optional<int>> found =
      counterparts(nodes, NodeFinder(instance), Trust::ids, reading);
  if (std::ranges::none_of(found, &std::optional<int>::has_value)) {
    refuse("none of its nodes is in the network, which has ids such as {}",
           quote(instance.nodes.front().id));
  }
  std::vector<const Node*> described(instance.nodes.size());
  std::vector<std::string> added;
  network.order.clear();
  for (std::size_t index = 0; index < nodes.size(); ++index) {
    const Node& node = nodes[index];
    if (!found[index]) {
      added.push_back(quote(node.id));
    } else if (const Node* const earlier = std::exchange(described[*found[index]], &node)) {
      refuse("{} and {} are the same node", quote(earlier->id), quote(node.id));
    }
    Node& own = found[index] ? instance.nodes[*found[index]] : instance.nodes.emplace_back(node);
    for (const auto& [name, value] : node.fields) own.fields.set(name, value);
    network.order.push_back(own.id);
    if (donor.huts.contains(node.id)) network.huts.insert(own.id);
    if (node.fields.contains(key::x.name)) network.frame = donor.frame;
  }
  if (!added.empty())
    reading.warn("added without any link, since the network lacks them: {}", first_few(added));
  std::vector<std::string> missing;
  for (std::size_t node = 0; node < described.size(); ++node) {
    if (described[node] == nullptr) missing.push_back(instance.nodes[node].id);
  }
  tell_of_missing(missing, donor, reading);
}

void bypass_huts(Draft& draft, Reading& reading) {
  Instance& instance = draft.instance;
  if (draft.huts.empty() || instance.directed) return;
  std::vector<std::vector<Link*>> links_at(instance.nodes.size());
  for (Link& link : instance.links) {
    for (const int end : {link.source, link.target}) links_at[end].push_back(&link);
  }
  for (const Demand& demand : instance.demands) {
    for (const int end : {demand.source, demand.target}) draft.huts.erase(instance.nodes[end].id);
  }
  std::vector<std::optional<int>> becomes(instance.nodes.size());
  std::vector<std::string> passed;
  for (int node = 0; node < std::ssize(instance.nodes); ++node) {
    becomes[node] = node;
    if (!draft.huts.contains(instance.nodes[node].id) || links_at[node].size() != 2 ||
        instance.nodes[node].fields.contains(idle_mark))
      continue;
    const auto [kept, gone] = std::minmax({links_at[node][0], links_at[node][1]});
    const int far_end = other_end(*gone, node);
    if (kept == gone || far_end == other_end(*kept, node)) continue;
    (kept->source == node ? kept->source : kept->target) = far_end;
    std::ranges::replace(links_at[far_end], gone, kept);
    const auto* const first = kept->fields.get<double>(key::length_km.name);
    const auto* const second = gone->fields.get<double>(key::length_km.name);
    if (first != nullptr && second != nullptr) {
      kept->fields.set(key::length_km.name, rounded(*first + *second));
    } else {
      kept->fields.erase(key::length_km.name);
    }
    join_in_series(*kept, *gone);
    becomes[node] = std::nullopt;
    passed.push_back(quote(instance.nodes[node].id));
  }
  merge_nodes(instance, becomes);
  draft.huts.clear();
  if (!passed.empty())
    reading.note("amplifiers and splices lie within links, and are no nodes: {}",
                 first_few(passed, 3));
}

}  // namespace lambdaplan::io
