// The parts of a saved plan that all models write alike.
#pragma once

#include <optional>
#include <string_view>

#include "lambdaplan/error.hpp"
#include "lambdaplan/plan.hpp"

namespace lambdaplan {

/// The gap that summing in another order can leave between equal figures.
constexpr double summation_noise = 1e-12;

std::string_view name_of(Status status);
std::string_view name_of(StopReason reason);
std::optional<Status> status_named(std::string_view name);

inline bool has_plan(const SavedPlan& plan) { return Outcome{.status = plan.status}.has_plan(); }

/// Everything but the decisions. `preparation` says what was done to the demands.
SavedPlan save_outcome(std::string_view model, const Outcome& outcome, const Instance& instance,
                       const Fields& preparation);

Fields save_priorities(const Priorities& priorities);

void add_notes(const Notes& notes, SavedPlan& plan);
Notes notes_of(const SavedPlan& plan);
/// The settings that its run chose.
Fields choices_of(const SavedPlan& plan);

void set_if_known(Fields& fields, std::string_view name, std::optional<double> figure);

/// Without its wavelength.
Fields save_path(const Lightpath& lightpath, const Instance& instance);
List save_lightpaths(const std::vector<Lightpath>& lightpaths, const Instance& instance);

}  // namespace lambdaplan
