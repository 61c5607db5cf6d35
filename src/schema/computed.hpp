// Values that the product has worked out from others, and has stored beside those that were given.
//
// The key "computed" of a node, link, demand or section holds a copy of each. A value counts as
// computed while it equals its copy, so whoever edits one has thereby given it. The members of an
// object count one by one.
#pragma once

#include <string_view>

#include "lambdaplan/value.hpp"

namespace lambdaplan {

namespace key {
inline constexpr std::string_view computed = "computed";
}

/// An object joins the members that the field has already.
void set_computed(Fields& fields, std::string_view name, const Value& value);

/// Whether all of the value is.
bool is_computed(const Fields& fields, std::string_view name);

/// Leaves what was given of the value, and no mark.
void forget_computed(Fields& fields, std::string_view name);

}  // namespace lambdaplan
