// Finds the node that a person meant in a table.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

#include "base/ids.hpp"
#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// Nodes by id, and also by a name or an alias that no other node has.
IdIndex by_any_name(const Instance& instance);

/// Equal for spellings that differ only in case, in how accents are encoded, or in a final full
/// stop.
std::string loosely(const std::string& name);

/// Takes a loose spelling too, where only one node has it.
class NodeFinder {
 public:
  explicit NodeFinder(const Instance& instance);

  [[nodiscard]] std::size_t size() const { return instance_.nodes.size(); }
  [[nodiscard]] std::optional<int> find(const std::string& name) const;
  /// The same, but remembers a loose spelling. Throws InputError if ids and names get mixed up.
  std::optional<int> take(const std::string& name);

  void warn_of_doubts(Notes& notes) const;

 private:
  const Instance& instance_;
  IdIndex exact_;
  IdIndex loose_;
  /// Those that are another node's id.
  std::set<std::string> clashing_names_;
  std::map<std::string, int> taken_loosely_;
  /// A text that was no id, and one that was an id and another node's name.
  std::optional<std::string> taken_as_name_;
  std::optional<std::string> doubtful_;
};

}  // namespace lambdaplan::io
