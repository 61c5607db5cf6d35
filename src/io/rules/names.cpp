#include "io/rules/names.hpp"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <memory>

#include "io/syntax/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

std::string unicode_mapped(const std::string& text, int options) {
  if (std::ranges::all_of(text, [](unsigned char byte) { return byte < 0x80; })) return text;
  utf8proc_uint8_t* mapped = nullptr;
  const utf8proc_ssize_t size =
      utf8proc_map(reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text),
                   &mapped, static_cast<utf8proc_option_t>(options | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owned(mapped, std::free);
  return size < 0 ? text : std::string(reinterpret_cast<const char*>(mapped), size);
}

/// By each spelling that only one node has.
IdIndex unique_names(const Instance& instance, bool with_ids,
                     std::string (*spell)(const std::string&)) {
  std::map<std::string, std::set<int>> named;
  for (int node = 0; node < std::ssize(instance.nodes); ++node) {
    const Fields& fields = instance.nodes[node].fields;
    if (with_ids) named[spell(instance.nodes[node].id)].insert(node);
    if (fields.contains(key::name.name)) named[spell(key::name.text(fields))].insert(node);
    for (const std::string& alias : key::aliases.texts(fields)) named[spell(alias)].insert(node);
  }
  IdIndex index;
  for (const auto& [name, nodes] : named) {
    if (nodes.size() == 1 && !name.empty()) index.add(name, *nodes.begin());
  }
  return index;
}

bool are_apart(const Node& first, const Node& second) {
  return std::ranges::any_of(std::array{key::lon.name, key::x.name}, [&](std::string_view axis) {
    return first.fields.contains(axis) && second.fields.contains(axis) &&
           *first.fields.find(axis) != *second.fields.find(axis);
  });
}

}  // namespace

std::string composed(const std::string& name) { return unicode_mapped(name, 0); }

std::string loosely(const std::string& name) {
  const std::string plain =
      lower_case(unicode_mapped(name, UTF8PROC_COMPAT | UTF8PROC_CASEFOLD | UTF8PROC_STRIPMARK |
                                          UTF8PROC_IGNORE | UTF8PROC_LUMP));
  // A minus in front is part of a number.
  std::string spelling = plain.starts_with('-') ? "-" : "";
  for (const std::string_view word : split_at(plain, " \t\n_-")) spelling.append(word).append(" ");
  return spelling.substr(0, spelling.find_last_not_of(". ") + 1);
}

NodeFinder::NodeFinder(const Instance& instance)
    : instance_(instance),
      ids_(instance.nodes),
      names_(unique_names(instance, false, composed)),
      loose_(unique_names(instance, true, loosely)) {
  for (int node = 0; node < std::ssize(instance.nodes); ++node)
    ids_.add(composed(instance.nodes[node].id), node);
}

std::optional<int> NodeFinder::find(const std::string& name) const {
  if (const std::optional<int> node = ids_.find(name)) return node;
  const std::string text = composed(name);
  if (const std::optional<int> node = ids_.find(text)) return node;
  return names_.find(text) ? names_.find(text) : loose_.find(loosely(name));
}

bool NodeFinder::prefers_names(std::span<const std::string> names, Reading& reading) const {
  if (const std::string wanted = reading.text(hint::match); wanted != "auto")
    return wanted == "names";
  const std::string* both = nullptr;
  const std::string* only_id = nullptr;
  const std::string* only_name = nullptr;
  for (const std::string& name : names) {
    const std::optional<int> by_id = ids_.find(composed(name));
    const std::optional<int> by_name = names_.find(composed(name));
    if (by_id && by_name && by_id != by_name) both = &name;
    if (by_id && !by_name) only_id = &name;
    if (by_name && !by_id) only_name = &name;
  }
  if (both == nullptr) return false;
  if (only_id != nullptr && only_name != nullptr) {
    refuse(
        "{} is a node's id, {} a node's name, and {} is one node's id and another's name; use only "
        "ids or only names",
        quote(*only_id), quote(*only_name), quote(*both));
  }
  // An id in GML is a counter, which the user may never have seen.
  const bool by_name = only_name != nullptr || (only_id == nullptr && instance_.origin == "gml");
  reading.warn(
      "{} is one node's id and another's name; it is taken as the {}, and `match={}` takes the "
      "other",
      quote(*both), by_name ? "name (its label)" : "id", by_name ? "ids" : "names");
  return by_name;
}

std::vector<std::optional<int>> NodeFinder::find_all(std::span<const std::string> names,
                                                     Reading& reading) const {
  const bool by_name = prefers_names(names, reading);
  std::vector<std::optional<int>> found;
  std::vector<std::string> respelled;
  for (const std::string& name : names) {
    const std::optional<int> named = names_.find(composed(name));
    const std::optional<int> node = found.emplace_back(by_name && named ? named : find(name));
    if (node && !named && !ids_.find(composed(name))) {
      respelled.push_back(
          fmt::format("{} as {}", quote(name), quote(label(instance_.nodes[*node]))));
    }
  }
  if (!respelled.empty())
    reading.warn("although they are spelled differently, it takes {}", first_few(respelled));
  return found;
}

std::string NodeFinder::lack_of(const std::string& name) const {
  std::vector<std::string> known;
  for (const Node& node : instance_.nodes) {
    known.push_back(node.id);
    if (node.fields.contains(key::name.name)) known.push_back(key::name.text(node.fields));
  }
  return fmt::format("the network has no node {}{}", quote(name),
                     known.empty() ? "" : "; the nearest is " + quote(nearest_name(name, known)));
}

int Mentions::add(const std::string& name, const std::function<std::string()>& place) {
  const std::string text = composed(name);
  if (index_.add(text, static_cast<int>(names_.size()))) {
    limits::require_within(names_.size() + 1, limits::nodes, "nodes");
    names_.push_back(name);
    places_.push_back(place());
  }
  return *index_.find(text);
}

std::vector<Node> Mentions::as_nodes() const {
  std::vector<Node> nodes;
  nodes.reserve(names_.size());
  for (const std::string& name : names_) nodes.push_back({name, {}});
  return nodes;
}

void Mentions::resolve(std::vector<Connection>& connections, const NodeFinder& finder,
                       Reading& reading) const {
  const std::vector<std::optional<int>> found = finder.find_all(names_, reading);
  for (std::size_t index = 0; index < found.size(); ++index) {
    if (!found[index]) refuse("{}: {}", places_[index], finder.lack_of(names_[index]));
  }
  for (Connection& connection : connections) {
    connection.source = *found[connection.source];
    connection.target = *found[connection.target];
  }
}

const std::string& nearest_name(const std::string& name, std::span<const std::string> names) {
  std::vector<std::string> spellings(names.size());
  std::ranges::transform(names, spellings.begin(), loosely);
  const std::vector<std::string_view> known(spellings.begin(), spellings.end());
  return names[std::ranges::find(known, nearest_word(loosely(name), known)) - known.begin()];
}

bool sort_by_number(std::vector<int>& order, const std::vector<Node>& nodes) {
  const auto is_whole = [](const Node& node) {
    return node.id.find_first_not_of("0123456789") == std::string::npos && parse_number(node.id);
  };
  if (!std::ranges::all_of(nodes, is_whole)) return false;
  std::ranges::stable_sort(order, {}, [&](int node) { return *parse_number(nodes[node].id); });
  return true;
}

void merge_nodes(Instance& instance, const std::vector<std::optional<int>>& becomes) {
  std::vector<Node> kept;
  std::vector<int> index(becomes.size());
  for (int node = 0; node < std::ssize(becomes); ++node) {
    index[node] = static_cast<int>(kept.size());
    if (becomes[node] == node) kept.push_back(std::move(instance.nodes[node]));
  }
  for (int node = 0; node < std::ssize(becomes); ++node) {
    if (becomes[node].value_or(node) == node) continue;
    Fields& fields = kept[index[*becomes[node]]].fields;
    for (const auto& [name, value] : instance.nodes[node].fields) {
      if (!fields.contains(name)) fields.set(name, value);
    }
  }
  instance.nodes = std::move(kept);
  for (std::vector<Connection>* const connections : {&instance.links, &instance.demands}) {
    std::erase_if(*connections, [&](const Connection& each) {
      return !becomes[each.source] || !becomes[each.target];
    });
    for (Connection& connection : *connections) {
      connection.source = index[*becomes[connection.source]];
      connection.target = index[*becomes[connection.target]];
    }
  }
}

void settle_spelling(Instance& instance, Reading& reading) {
  const std::string wanted = reading.text(hint::spelling);
  if (wanted == "exact") return;
  IdIndex ids;
  IdIndex names;
  std::vector<std::optional<int>> becomes;
  std::vector<std::string> pairs;
  for (int node = 0; node < std::ssize(instance.nodes); ++node) {
    const Node& own = instance.nodes[node];
    const std::string name = key::name.text(own.fields);
    ids.add(loosely(own.id), node);
    names.add(loosely(name), node);
    // Names may repeat exactly, or in other places, as towns' do.
    const int namesake = *names.find(loosely(name));
    const bool is_respelled = !loosely(name).empty() &&
                              key::name.text(instance.nodes[namesake].fields) != name &&
                              !are_apart(instance.nodes[namesake], own);
    const int first = is_respelled ? namesake : *ids.find(loosely(own.id));
    becomes.push_back(first == node ? node : becomes[first]);
    if (first != node)
      pairs.push_back(
          fmt::format("{} and {}", quote(label(instance.nodes[first])), quote(label(own))));
  }
  if (pairs.empty()) return;
  if (wanted == "loose") {
    reading.note("one node each: {}", first_few(pairs, 3));
    merge_nodes(instance, becomes);
  } else {
    reading.warn("spelled almost alike, but two nodes each: {}; `spelling=loose` merges them",
                 first_few(pairs, 3));
  }
}

}  // namespace lambdaplan::io
