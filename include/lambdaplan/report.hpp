// A plan as tables or as a page.
#pragma once

#include <string>
#include <vector>

#include "lambdaplan/plan.hpp"

namespace lambdaplan {

/// A cell is a number, a text, or nothing.
struct Table {
  std::string name;
  std::vector<std::string> header;
  std::vector<List> rows = {};
};

/// A text that could pass for a formula gets an apostrophe in front.
std::string to_csv(const Table& table);

/// A summary, and then the model's tables. Throws InputError if the plan fails `verify`.
std::vector<Table> tables_of(const SavedPlan& plan);

/// One page that loads nothing. Throws InputError if the plan fails `verify`.
std::string to_html(const SavedPlan& plan);

}  // namespace lambdaplan
