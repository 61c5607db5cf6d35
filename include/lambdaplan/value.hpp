// The values that settings, fields and saved decisions hold. They mirror JSON, so that a file's
// content survives a round trip whether or not a model knows it.
#pragma once

#include <concepts>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

namespace lambdaplan {

class Value;
using List = std::vector<Value>;

/// Named values, in the order in which they were first set.
class Fields {
 public:
  using Entry = std::pair<std::string, Value>;

  Fields();
  Fields(std::initializer_list<Entry> entries);
  /// The names must differ.
  explicit Fields(std::vector<Entry> entries);

  /// Null if the name is absent.
  [[nodiscard]] const Value* find(std::string_view name) const;
  [[nodiscard]] bool contains(std::string_view name) const { return find(name) != nullptr; }

  /// Null if the name is absent or holds another type.
  template <class T>
  [[nodiscard]] const T* get(std::string_view name) const;

  void set(std::string_view name, Value value);
  void erase(std::string_view name);

  [[nodiscard]] bool empty() const;
  [[nodiscard]] std::vector<Entry>::const_iterator begin() const;
  [[nodiscard]] std::vector<Entry>::const_iterator end() const;

  bool operator==(const Fields& other) const;

 private:
  std::vector<Entry> entries_;
};

/// Nothing, a bool, a double, a std::string, a List or Fields.
class Value {
 public:
  Value();
  Value(bool truth);
  Value(double number);
  template <std::integral Integer>
  Value(Integer number) : Value(static_cast<double>(number)) {}
  Value(std::string text);
  Value(std::string_view text);
  Value(const char* text);
  Value(List list);
  Value(Fields fields);

  Value(const Value& other);
  Value(Value&& other) noexcept;
  Value& operator=(const Value& other);
  Value& operator=(Value&& other) noexcept;
  ~Value();

  /// Null if the value is of another type.
  template <class T>
  [[nodiscard]] const T* get() const {
    return std::get_if<T>(&content_);
  }

  bool operator==(const Value& other) const;

 private:
  std::variant<std::monostate, bool, double, std::string, List, Fields> content_;
};

template <class T>
const T* Fields::get(std::string_view name) const {
  const Value* const value = find(name);
  return value == nullptr ? nullptr : value->get<T>();
}

}  // namespace lambdaplan
