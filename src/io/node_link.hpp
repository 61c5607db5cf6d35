// Node-link JSON, as NetworkX and TopoHub write it.
#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"
#include "schema/record.hpp"

namespace lambdaplan::io {

bool is_node_link(const Record& document);
Instance read_node_link(const Record& document, Notes& notes);

}  // namespace lambdaplan::io
