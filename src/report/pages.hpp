// Self-contained HTML pages.
#pragma once

#include <string>

#include "models/report_content.hpp"

namespace lambdaplan::report {

/// Throws InputError if there is a plan, and it fails `verify`.
void require_verified(const SavedPlan& plan);

/// The plan must hold its instance, and have passed `verify` unless its status says that there is
/// none.
std::string plan_page(const SavedPlan& plan);

/// The columns before "status" are the settings that were varied.
std::string sweep_page(const Table& table);

}  // namespace lambdaplan::report
