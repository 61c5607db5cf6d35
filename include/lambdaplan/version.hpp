#pragma once

#include <string_view>

namespace lambdaplan {

std::string_view version();

}  // namespace lambdaplan
