#pragma once

#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

namespace lambdaplan {

/// Finds an element's index by its id.
class IdIndex {
 public:
  IdIndex() = default;

  template <class Element>
  explicit IdIndex(const std::vector<Element>& elements) {
    indices_.reserve(elements.size());
    for (int index = 0; index < std::ssize(elements); ++index) add(elements[index].id, index);
  }

  /// False if the id is taken.
  bool add(const std::string& id, int index) { return indices_.emplace(id, index).second; }

  [[nodiscard]] std::optional<int> find(const std::string& id) const {
    const auto found = indices_.find(id);
    return found == indices_.end() ? std::nullopt : std::optional(found->second);
  }

 private:
  std::unordered_map<std::string, int> indices_;
};

template <class Element>
std::vector<std::string> ids_of(const std::vector<Element>& elements) {
  std::vector<std::string> ids;
  ids.reserve(elements.size());
  for (const Element& element : elements) ids.push_back(element.id);
  return ids;
}

}  // namespace lambdaplan
