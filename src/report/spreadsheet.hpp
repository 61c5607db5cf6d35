// Tables as CSV that a spreadsheet opens safely.
#pragma once

#include <array>
#include <string>
#include <string_view>

#include "models/report_content.hpp"

namespace lambdaplan::report {

/// Of every table that any model has, so that their files can be checked before a solve.
inline constexpr auto table_names = std::to_array<std::string_view>(
    {"summary", "nodes", "links", "demands", "lightpaths", "routes", "pairs", "loads", "pipes",
     "classes", "schedule", "modes", "materials", "blocked"});

/// How summary.csv starts, which tells our folder of tables from a user's own.
inline constexpr std::string_view summary_start = "figure,value\nmodel,";

/// As `tables_of`, for a plan that has passed `verify`.
std::vector<Table> plan_tables(const SavedPlan& plan);

/// Its status, objective, bound, gap, time and further figures.
Fields summary_of(const SavedPlan& plan);

/// Throws InputError if the text is no table of a sweep.
Table read_sweep_table(std::string_view text);

}  // namespace lambdaplan::report
