#include "lambdaplan/value.hpp"

#include <algorithm>

namespace lambdaplan {

Fields::Fields() = default;

Fields::Fields(std::initializer_list<Entry> entries) {
  entries_.reserve(entries.size());
  for (const auto& [name, value] : entries) set(name, value);
}

Fields::Fields(std::vector<Entry> entries) : entries_(std::move(entries)) {}

const Value* Fields::find(std::string_view name) const {
  const auto found = std::ranges::find(entries_, name, &Entry::first);
  return found == entries_.end() ? nullptr : &found->second;
}

void Fields::set(std::string_view name, Value value) {
  const auto found = std::ranges::find(entries_, name, &Entry::first);
  if (found == entries_.end()) {
    entries_.emplace_back(name, std::move(value));
  } else {
    found->second = std::move(value);
  }
}

void Fields::erase(std::string_view name) {
  std::erase_if(entries_, [&](const Entry& entry) { return entry.first == name; });
}

bool Fields::empty() const { return entries_.empty(); }
std::vector<Fields::Entry>::const_iterator Fields::begin() const { return entries_.begin(); }
std::vector<Fields::Entry>::const_iterator Fields::end() const { return entries_.end(); }

bool Fields::operator==(const Fields& other) const { return entries_ == other.entries_; }

// Out of line, because the recursive variant is slow to compile wherever it is inlined.
Value::Value() = default;
Value::Value(bool truth) : content_(truth) {}
Value::Value(double number) : content_(number) {}
Value::Value(std::string text) : content_(std::move(text)) {}
Value::Value(std::string_view text) : content_(std::string(text)) {}
Value::Value(const char* text) : content_(std::string(text)) {}
Value::Value(List list) : content_(std::move(list)) {}
Value::Value(Fields fields) : content_(std::move(fields)) {}
Value::Value(const Value& other) = default;
Value::Value(Value&& other) noexcept = default;
Value& Value::operator=(const Value& other) = default;
Value& Value::operator=(Value&& other) noexcept = default;
Value::~Value() = default;

bool Value::operator==(const Value& other) const { return content_ == other.content_; }

}  // namespace lambdaplan
