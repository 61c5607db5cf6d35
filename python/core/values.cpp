#include "python/core/values.hpp"

#include <nanobind/stl/string.h>

#include <cmath>

#include "base/limits.hpp"

namespace nb = nanobind;

namespace lambdaplan::python {

nb::str to_text(std::string_view text) {
  return nb::steal<nb::str>(PyUnicode_DecodeUTF8(text.data(), std::ssize(text), "replace"));
}

nb::object to_python(const Value& value) {
  if (const auto* const truth = value.get<bool>()) return nb::bool_(*truth);
  if (const auto* const text = value.get<std::string>()) return to_text(*text);
  if (const auto* const number = value.get<double>()) {
    if (*number != std::floor(*number) || std::abs(*number) > limits::magnitude)
      return nb::float_(*number);
    return nb::int_(std::llround(*number));
  }
  if (const auto* const items = value.get<List>()) {
    nb::list list;
    for (const Value& item : *items) list.append(to_python(item));
    return list;
  }
  if (const auto* const fields = value.get<Fields>()) {
    nb::dict dict;
    for (const auto& [name, member] : *fields) dict[to_text(name)] = to_python(member);
    return dict;
  }
  return nb::none();
}

Value from_python(nb::handle object) {
  if (object.is_none()) return {};
  if (nb::isinstance<nb::bool_>(object)) return nb::cast<bool>(object);
  if (nb::isinstance<nb::str>(object)) return nb::cast<std::string>(object);
  if (nb::isinstance<nb::dict>(object)) return fields_of(nb::borrow<nb::dict>(object));
  if (double number = 0; !nb::isinstance<nb::list>(object))
    return nb::try_cast(object, number) ? number : NAN;
  List list;
  for (const nb::handle item : object) list.push_back(from_python(item));
  return list;
}

Fields fields_of(const nb::dict& dict) {
  Fields fields;
  for (const auto& [name, member] : dict)
    fields.set(nb::cast<std::string>(name), from_python(member));
  return fields;
}

}  // namespace lambdaplan::python
