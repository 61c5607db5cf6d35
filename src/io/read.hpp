#pragma once

#include <filesystem>
#include <string_view>

#include "lambdaplan/error.hpp"
#include "lambdaplan/plan.hpp"

namespace lambdaplan::io {

/// Makes an instance of the plans of one model.
struct PlanConverter {
  std::string_view model;
  Instance (*convert)(const SavedPlan& plan, Notes& notes) = nullptr;
};

/// As the public `read_instance`, but such a plan gives more than the instance that it holds.
Instance read_instance(const std::filesystem::path& file, const PlanConverter& converter,
                       Notes& notes);

/// As UTF-8, with more in it than white space.
std::string read_text(const std::filesystem::path& file, Notes& notes);

}  // namespace lambdaplan::io
