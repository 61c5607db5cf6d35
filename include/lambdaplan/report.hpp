// A plan as tables, as a map or as a page.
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

/// The bytes of a workbook with a sheet for each table. A text is never a formula or a number.
std::string to_xlsx(const std::vector<Table>& tables);

/// The nodes, and the links with their loads. Throws InputError if the plan fails `verify`, or if
/// no node has `lon` and `lat`.
std::string to_geojson(const SavedPlan& plan);

/// One page that loads nothing. Throws InputError if the plan fails `verify`.
std::string to_html(const SavedPlan& plan);

/// The same for what differs between two plans. Throws InputError if one fails `verify`, or if they
/// are of different networks.
std::string to_html(const SavedPlan& first, const SavedPlan& second);

}  // namespace lambdaplan
