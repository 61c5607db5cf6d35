// The form that a file's name asks for, the same for the command and for Python.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

#include "lambdaplan/report.hpp"

namespace lambdaplan::report {

enum class Form : std::uint8_t { json, csv, xlsx, html, geojson };

/// `usual` is for an ending that names no form. Throws InputError for the ending of a format that
/// is none of these.
Form form_of(const std::filesystem::path& file, Form usual = Form::json);

/// Throws InputError if a plan of the instance has no such form.
void require_form(Form form, const Instance& instance);

/// The same. For any form but JSON, the plan must pass `verify`.
std::string plan_as(Form form, const SavedPlan& plan);

/// A workbook or a page, which have the notes too, or else CSV.
std::string sweep_as(Form form, Table table, const PlanNotes& notes);

}  // namespace lambdaplan::report
