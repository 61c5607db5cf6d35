// The wording that the models' summaries share.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "base/text.hpp"
#include "lambdaplan/models.hpp"

namespace lambdaplan {

/// `objective` is its name in a planner's words, and `details` follow it. Without a plan they are
/// all.
Result result_of(const Outcome& outcome, SavedPlan plan, std::string_view objective,
                 const Lines& details);

/// A line of the summary, with its heading in a column.
std::string summary_line(std::string_view heading, std::string_view text);

using Ranking = std::vector<std::pair<double, std::string>>;

/// The three highest amounts above 0, as "name (amount)".
std::string highest(Ranking ranking);

std::string pair_name(const Instance& instance, int source, int target);

}  // namespace lambdaplan
