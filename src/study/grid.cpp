#include "study/grid.hpp"

#include <algorithm>
#include <boost/algorithm/string/split.hpp>
#include <set>

#include "base/limits.hpp"
#include "base/text.hpp"
#include "report/spreadsheet.hpp"

namespace lambdaplan::study {

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  return boost::split(parts, text, [&](char letter) { return letter == separator; });
}

std::vector<Point> along(const std::vector<Point>& points, const std::vector<Step>& steps) {
  limits::require_within(points.size() * steps.size(), limits::sweep_points, "points");
  for (const Step& step : steps) {
    if (std::ranges::count(steps, step.label, &Step::label) > 1)
      refuse("{} is listed twice", describe(step.label));
  }
  std::vector<Point> product;
  for (const Point& point : points) {
    for (const Step& step : steps) {
      Point& next = product.emplace_back(point);
      std::string column;
      for (const auto& [name, value] : step.settings) {
        if (next.settings.contains(name)) refuse("`{}` is given twice", name);
        next.settings.set(name, value);
        column += (column.empty() ? "" : "+") + name;
      }
      next.labels.set(column, step.label);
    }
  }
  return product;
}

Fields row_of(const Point& point, const SavedPlan& plan) {
  Fields row = point.labels;
  for (const auto& [name, value] : report::summary_of(plan)) {
    row.set(row.contains(name) ? name + "_reached" : name, value);
  }
  return row;
}

PlanNotes notes_of_sweep(const std::vector<PlanNotes>& by_point) {
  PlanNotes notes;
  std::set<std::string> seen;
  for (std::size_t point = 0; point < by_point.size(); ++point) {
    if (notes.assumptions.empty()) notes.assumptions = by_point[point].assumptions;
    for (const std::string& warning : by_point[point].warnings) {
      if (seen.insert(warning).second)
        notes.warnings.push_back(fmt::format("point {}: {}", point + 1, warning));
    }
  }
  return notes;
}

Table table_of(const Point& first, const List& rows, const std::vector<std::string>& last) {
  Table table;
  for (const auto& [name, value] : first.labels) table.header.push_back(name);
  table.header.insert(table.header.end(), {"status", "objective"});
  table.header.insert(table.header.end(), last.begin(), last.end());
  for (const Value& row : rows) {
    if (row == Value()) continue;
    for (const auto& [name, value] : *row.get<Fields>()) {
      if (std::ranges::count(table.header, name) == 0) {
        table.header.insert(table.header.end() - std::ssize(last), name);
      }
    }
  }
  for (const Value& row : rows) {
    if (row == Value()) continue;
    List& cells = table.rows.emplace_back();
    for (const std::string& name : table.header) {
      const Value* const cell = row.get<Fields>()->find(name);
      cells.push_back(cell != nullptr ? *cell : Value());
    }
  }
  return table;
}

}  // namespace lambdaplan::study
