#include "models/report_content.hpp"

#include <algorithm>

#include "models/plan_reader.hpp"
#include "models/registry.hpp"

namespace lambdaplan::report {

Table highest(const Table& table, std::string title, std::string_view column) {
  const auto position = std::ranges::find(table.header, column) - table.header.begin();
  const auto figure = [&](const List& row) {
    const auto* const number = row.at(position).get<double>();
    return number != nullptr ? *number : 0;
  };
  Table top{std::move(title), table.header};
  std::ranges::copy_if(table.rows, std::back_inserter(top.rows),
                       [&](const List& row) { return figure(row) > 0; });
  std::ranges::stable_sort(top.rows, std::greater(), figure);
  return top;
}

Content content_of(const SavedPlan& plan) {
  return model_named(plan.model).content(PlanReader(plan));
}

}  // namespace lambdaplan::report
