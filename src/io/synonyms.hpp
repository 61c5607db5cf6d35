// What other tools, and people, call our fields.
#pragma once

#include <span>
#include <string_view>

#include "schema/setting.hpp"

namespace lambdaplan::io {

/// Null if none of `known` goes by that name. Case is ignored.
const Setting* field_called(std::string_view name, std::span<const Setting* const> known);

}  // namespace lambdaplan::io
