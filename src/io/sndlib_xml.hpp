// SNDlib's XML format: networks, and the files of measured demands that have no links.
#pragma once

#include "io/xml.hpp"
#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

bool is_sndlib_xml(const XmlDocument& document);
Instance read_sndlib_xml(const XmlDocument& document, Notes& notes);

}  // namespace lambdaplan::io
