// `Value` and `Fields` as Python's own None, bool, numbers, str, list and dict.
#pragma once

#include <nanobind/nanobind.h>

#include <string_view>

#include "lambdaplan/value.hpp"

namespace lambdaplan::python {

/// A whole number becomes an int, as it does in JSON.
nanobind::object to_python(const Value& value);

/// A file's name need not be UTF-8, so this mends what is not.
nanobind::str to_text(std::string_view text);

/// Throws for any type but those above.
Value from_python(nanobind::handle object);

/// The fields of a dict.
Fields fields_of(const nanobind::dict& dict);

}  // namespace lambdaplan::python
