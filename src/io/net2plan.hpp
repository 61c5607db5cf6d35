// Net2Plan's designs and traffic files, with or without a version.
#pragma once

#include "io/xml.hpp"
#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

inline constexpr std::string_view net2plan_origin = "net2plan";

bool is_net2plan(const XmlDocument& document);
Instance read_net2plan(const XmlDocument& document, Notes& notes);

}  // namespace lambdaplan::io
