// GNPy's topologies and service requests.
#pragma once

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"
#include "schema/record.hpp"

namespace lambdaplan::io {

bool is_gnpy_topology(const Record& document);
Instance read_gnpy_topology(const Record& document, Notes& notes);

bool is_gnpy_services(const Record& document);
std::vector<Demand> read_gnpy_services(const Record& document, const IdIndex& nodes, Notes& notes);

}  // namespace lambdaplan::io
