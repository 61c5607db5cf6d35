// The steps before and after a model's own, which are the same for all.
#pragma once

#include "models/model.hpp"

namespace lambdaplan {

/// The model's settings and options.
std::vector<const Setting*> settings_of(const Model& model);

/// Writes those of the settings that belong to the model's section into it.
void apply_settings(const Schema& schema, const Fields& settings, Instance& instance);

/// Throws InputError.
Job prepare(const Model& model, Request request, Notes& notes);

/// A solver's plan that fails `verify` is an internal error.
void require_valid(const SavedPlan& plan);

/// Adds `run.history` to the plan, and verifies it.
Result run(const Job& job, Context context);

}  // namespace lambdaplan
