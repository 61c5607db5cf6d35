// GML, as the Topology Zoo, NetworkX and yEd write it.
#pragma once

#include <string_view>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

bool is_gml(std::string_view text);
Instance read_gml(std::string_view text, Notes& notes);

}  // namespace lambdaplan::io
