#include "report/digest.hpp"

#include <algorithm>
#include <array>

#include "report/reading.hpp"

namespace lambdaplan::report {

Table Table::highest(std::string title, std::string_view column) const {
  const auto position = std::ranges::find(header, column) - header.begin();
  const auto figure = [&](const List& row) {
    const auto* const number = row.at(position).get<double>();
    return number != nullptr ? *number : 0;
  };
  Table top{std::move(title), header};
  std::ranges::copy_if(rows, std::back_inserter(top.rows),
                       [&](const List& row) { return figure(row) > 0; });
  std::ranges::stable_sort(top.rows, std::greater(), figure);
  return top;
}

Digest digest_of(const SavedPlan& plan) {
  struct Model {
    std::string_view name;
    Digest (*digest)(const Reading&);
  };
  constexpr std::array models{
      Model{"groom", digest_groom},         Model{"rwa", digest_rwa},
      Model{"topology", digest_topology},   Model{"multiperiod", digest_multiperiod},
      Model{"provision", digest_provision}, Model{"spare", digest_spare},
      Model{"simulate", digest_simulate},   Model{"wireless", digest_wireless}};
  const auto* const model = std::ranges::find(models, plan.model, &Model::name);
  if (model == models.end()) refuse("unknown model {}", quote(plan.model));
  return model->digest(Reading(plan));
}

}  // namespace lambdaplan::report
