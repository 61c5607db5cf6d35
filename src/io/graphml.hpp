// GraphML, with one graph that is not nested.
#pragma once

#include "io/xml.hpp"
#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

bool is_graphml(const XmlDocument& document);
Instance read_graphml(const XmlDocument& document, Notes& notes);

}  // namespace lambdaplan::io
