// The project's own instance and plan formats.
#pragma once

#include <functional>

#include "lambdaplan/instance.hpp"
#include "lambdaplan/plan.hpp"
#include "schema/record.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::io {

Instance instance_from(const Record& document);
SavedPlan plan_from(const Record& document);

/// The node that a link or demand has under a key.
using EndReader = std::function<int(const Record& item, std::string_view key)>;

/// The document's "links" or "demands". One without an id gets its list's initial and position.
std::vector<Connection> connections_from(const Record& document, std::string_view key,
                                         const EndReader& end);

/// An earlier file may use the name of a later model for something that is no object.
bool has_section_of(const Schema& schema, const Record& document);

}  // namespace lambdaplan::io
