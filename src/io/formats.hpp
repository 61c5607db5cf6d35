// Detects the format of a text, and hands it to that format's reader. All throw InputError.
#pragma once

#include <string_view>

#include "io/read.hpp"

namespace lambdaplan::io {

/// Here, a text must be decoded, and hold more than white space.
bool is_json(std::string_view text);

Instance instance_in(std::string_view text, Notes& notes, const PlanConverter& converter = {});
SavedPlan plan_in(std::string_view text);

/// Replaces the instance's demands.
void take_demands(std::string_view text, Instance& instance, Notes& notes);
/// Lays fields over those of the instance's nodes, and adds the nodes that it lacks.
void take_nodes(std::string_view text, Instance& instance, Notes& notes);

}  // namespace lambdaplan::io
