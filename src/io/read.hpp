#pragma once

#include <filesystem>
#include <map>
#include <string_view>

#include "lambdaplan/io.hpp"

namespace lambdaplan::io {

/// Makes an instance of the plans of one model.
struct PlanConverter {
  std::string_view model;
  Instance (*convert)(const SavedPlan& plan, Notes& notes) = nullptr;
};

/// The bytes of files that are in memory already, by the name that messages give them.
using HeldFiles = std::map<std::filesystem::path, std::string>;

/// As the public one, but such a plan gives more than the instance that it holds.
Instance read_sources(const Sources& sources, const PlanConverter& converter, const HeldFiles& held,
                      Notes& notes);

/// As UTF-8. Of a workbook, it is the first sheet.
std::string read_text(const std::filesystem::path& file, Notes& notes);

}  // namespace lambdaplan::io
