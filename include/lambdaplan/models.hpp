// Any model by its name. Every function throws InputError on bad input.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "lambdaplan/context.hpp"
#include "lambdaplan/error.hpp"
#include "lambdaplan/plan.hpp"

namespace lambdaplan {

std::vector<std::string> model_names();

struct Request {
  Instance instance;
  /// The model's settings, which beat the instance's section, and its options, such as "method".
  /// They have the names of the command's flags, with "_" for "-".
  Fields settings = {};
  /// The plan of `warm_start` or `from`, for a model that has one of them.
  std::optional<SavedPlan> earlier = {};
  /// Those from reading the instance. The plan lists them beside its own.
  Notes notes = {};
};

struct Result {
  /// It has passed `verify`, unless its status says that there is none.
  SavedPlan plan;
  /// Lines in a planner's words.
  std::vector<std::string> summary;
};

Result solve(std::string_view model, Request request, const Context& context, Notes& notes);

/// The exact model, for another solver. An objective that is maximised is negated, tiny costs are
/// scaled up, and a warning gives the factor.
std::string to_mps(std::string_view model, Request request, Notes& notes);

}  // namespace lambdaplan
