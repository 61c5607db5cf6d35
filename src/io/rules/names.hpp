// Finds the node that a person meant.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "base/ids.hpp"
#include "io/rules/reading.hpp"

namespace lambdaplan::io {

/// Equal for two Unicode forms of one text.
std::string composed(const std::string& name);

/// Equal also for spellings that differ in case, in accents, in what stands between their words, or
/// in a final full stop.
std::string loosely(const std::string& name);

/// Finds a node by its id, by a name or an alias that no other node has, or by a loose spelling
/// that only one has.
class NodeFinder {
 public:
  explicit NodeFinder(const Instance& instance);

  [[nodiscard]] const Instance& instance() const { return instance_; }
  [[nodiscard]] std::optional<int> find(const std::string& name) const;

  /// All that one file mentions, since only together do they show whether they are ids or names.
  /// Warns of what is doubtful, and throws InputError if the two are mixed up.
  std::vector<std::optional<int>> find_all(std::span<const std::string> names,
                                           Reading& reading) const;

  /// That there is no such node, and which one is the nearest.
  [[nodiscard]] std::string lack_of(const std::string& name) const;

 private:
  bool prefers_names(std::span<const std::string> names, Reading& reading) const;

  const Instance& instance_;
  IdIndex ids_;
  IdIndex names_;
  IdIndex loose_;
};

/// The nodes that a file's links or demands name, in the order of their first mention.
class Mentions {
 public:
  /// `place` is called only for a new name.
  int add(const std::string& name, const std::function<std::string()>& place);

  [[nodiscard]] std::vector<Node> as_nodes() const;

  /// Makes the ends, which `add` gave, nodes of the network. Throws InputError for an unknown one.
  void resolve(std::vector<Connection>& connections, const NodeFinder& finder,
               Reading& reading) const;

 private:
  IdIndex index_;
  std::vector<std::string> names_;
  std::vector<std::string> places_;
};

/// The one that is the fewest edits away. There must be some.
const std::string& nearest_name(const std::string& name, std::span<const std::string> names);

/// Sorts indices of nodes by their ids. False, with no change, unless all are whole numbers.
bool sort_by_number(std::vector<int>& order, const std::vector<Node>& nodes);

/// Each node becomes that of the given index, which is its own if it stays. One that becomes none
/// is removed with its links and demands.
void merge_nodes(Instance& instance, const std::vector<std::optional<int>>& becomes);

/// Warns of ids and names that differ only in spelling, or merges their nodes where `spelling` says
/// so.
void settle_spelling(Instance& instance, Reading& reading);

}  // namespace lambdaplan::io
