// The points of a sweep, and the table of their results.
#pragma once

#include <string>
#include <vector>

#include "lambdaplan/report.hpp"

namespace lambdaplan::study {

struct Point {
  /// A cell of the table for each axis.
  Fields labels;
  Fields settings;
};

/// One value on an axis. Several settings may change together.
struct Step {
  Value label;
  Fields settings;
};

/// "a+b" gives "a" and "b".
std::vector<std::string> split(const std::string& text, char separator);

/// Each point with each step, which runs faster. Throws InputError.
std::vector<Point> along(const std::vector<Point>& points, const std::vector<Step>& steps);

/// The point's labels, and the plan's status and figures.
Fields row_of(const Point& point, const SavedPlan& plan);

/// The assumptions of the first of the plans' notes, and each warning with the first point that has
/// it. They are by point, and empty for one that is not done.
PlanNotes notes_of_sweep(const std::vector<PlanNotes>& by_point);

/// The rows are Fields, or nothing for a point that is not done. The columns of `last` come last.
Table table_of(const Point& first, const List& rows, const std::vector<std::string>& last);

}  // namespace lambdaplan::study
