#include "io/node_finder.hpp"

#include "base/text.hpp"
#include "io/tokens.hpp"
#include "schema/models/common.hpp"

namespace lambdaplan::io {
namespace {

void add_unique_names(const Instance& instance, const auto& spell, IdIndex& index) {
  std::map<std::string, std::set<int>> named;
  for (int node = 0; node < std::ssize(instance.nodes); ++node) {
    const Fields& fields = instance.nodes[node].fields;
    named[spell(instance.nodes[node].id)].insert(node);
    if (fields.contains(key::name.name)) named[spell(key::name.text(fields))].insert(node);
    for (const std::string& alias : key::aliases.texts(fields)) named[spell(alias)].insert(node);
  }
  for (const auto& [name, nodes] : named) {
    if (nodes.size() == 1) index.add(name, *nodes.begin());
  }
}

}  // namespace

IdIndex by_any_name(const Instance& instance) {
  IdIndex index(instance.nodes);
  add_unique_names(instance, std::identity(), index);
  return index;
}

/// An accented Latin letter, whether one character or two, becomes a question mark.
std::string loosely(const std::string& name) {
  std::string spelling;
  for (std::size_t at = 0; at < name.size(); ++at) {
    const auto byte = static_cast<unsigned char>(name[at]);
    const bool is_combining = byte == 0xCC && !spelling.empty();
    const bool is_accented = is_combining || (byte >= 0xC3 && byte <= 0xC5);
    if (is_combining) spelling.pop_back();
    spelling += is_accented ? '?' : name[at];
    at += is_accented ? 1 : 0;
  }
  return lower_case(spelling.substr(0, spelling.find_last_not_of('.') + 1));
}

NodeFinder::NodeFinder(const Instance& instance)
    : instance_(instance), exact_(by_any_name(instance)) {
  add_unique_names(instance, loosely, loose_);
  for (const Node& node : instance.nodes) {
    const std::string name = key::name.text(node.fields);
    const std::optional<int> other = exact_.find(name);
    if (other && name != node.id && instance.nodes[*other].id == name &&
        key::name.text(instance.nodes[*other].fields) != name) {
      clashing_names_.insert(name);
    }
  }
}

std::optional<int> NodeFinder::find(const std::string& name) const {
  const std::optional<int> node = exact_.find(name);
  return node ? node : loose_.find(loosely(name));
}

std::optional<int> NodeFinder::take(const std::string& name) {
  const std::optional<int> node = find(name);
  if (node && !exact_.find(name)) taken_loosely_[name] = *node;
  if (node && instance_.nodes[*node].id != name) taken_as_name_ = name;
  if (clashing_names_.contains(name)) doubtful_ = name;
  if (taken_as_name_ && doubtful_) {
    refuse("{} is a node's name, but {} is one node's id and another's name; use only ids",
           quote(*taken_as_name_), quote(*doubtful_));
  }
  return node;
}

void NodeFinder::warn_of_doubts(Notes& notes) const {
  if (doubtful_) {
    notes.warnings.push_back(fmt::format(
        "{} is one node's id and another's name; it is taken as the id", quote(*doubtful_)));
  }
  std::vector<std::string> pairs;
  pairs.reserve(taken_loosely_.size());
  for (const auto& [name, node] : taken_loosely_) {
    pairs.push_back(fmt::format("{} as {}", quote(name), quote(instance_.nodes[node].id)));
  }
  if (!pairs.empty()) {
    notes.warnings.push_back("although they are spelled differently, it takes " + first_few(pairs));
  }
}

}  // namespace lambdaplan::io
