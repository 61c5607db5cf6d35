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
/// all. A plan with priorities has the lines "Carried" and "Cost" in place of its objective.
Result result_of(const Outcome& outcome, SavedPlan plan, std::string_view objective,
                 const Lines& details);

/// It is 100% only if nothing is missing.
std::string share_in_percent(double part, double whole);

/// A line of the summary, with its heading in a column.
std::string summary_line(std::string_view heading, std::string_view text);

using Ranking = std::vector<std::pair<double, std::string>>;

/// The three highest amounts above 0, as "name (amount)".
std::string highest(Ranking ranking);

std::string pair_name(const Instance& instance, int source, int target);

}  // namespace lambdaplan
