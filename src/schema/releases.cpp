#include "schema/releases.hpp"

#include <algorithm>
#include <array>

namespace lambdaplan {
namespace {

struct LateField {
  /// Empty for every model.
  std::string_view model;
  std::vector<Connection> Instance::*elements;
  std::string_view name;
};

/// Those that 0.3.0 was the first to read.
constexpr auto late_fields =
    std::to_array<LateField>({{"", &Instance::links, "status"},
                              {"wireless", &Instance::links, "capacity"},
                              {"wireless", &Instance::links, "installed_capacity"},
                              {"wireless", &Instance::links, "wired"},
                              {"flexgrid", &Instance::demands, "max_ms"}});

}  // namespace

std::optional<SavedPlan> without_unread_fields(const SavedPlan& plan) {
  const Value* const release = plan.run.find("version");
  if (!plan.instance || release == nullptr || (*release != "0.1.0" && *release != "0.2.0"))
    return std::nullopt;
  std::optional<SavedPlan> meant;
  for (const LateField& field : late_fields) {
    const auto has_it = [&](const Connection& each) { return each.fields.contains(field.name); };
    if ((!field.model.empty() && field.model != plan.model) ||
        std::ranges::none_of(*plan.instance.*field.elements, has_it))
      continue;
    if (!meant) meant = plan;
    for (Connection& each : *meant->instance.*field.elements) each.fields.erase(field.name);
  }
  return meant;
}

}  // namespace lambdaplan
