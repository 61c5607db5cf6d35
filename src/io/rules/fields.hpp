// Makes fields of a table's columns, or of the attributes of a graph's nodes or edges.
#pragma once

#include <functional>
#include <vector>

#include "io/rules/reading.hpp"
#include "io/syntax/csv.hpp"
#include "schema/record.hpp"

namespace lambdaplan::io {

/// The fields of each row, in one order whatever that of the columns. It tells the draft what the
/// headings and cells say of units. The `structural` columns are passed over. Throws InputError.
std::vector<Fields> fields_of(const CsvTable& table, Element element,
                              std::initializer_list<std::optional<std::size_t>> structural,
                              Draft& draft, Reading& reading);

/// The same for the attributes of each record.
std::vector<Fields> fields_of(const std::vector<Record>& records, Element element,
                              std::initializer_list<std::string_view> structural, Draft& draft,
                              Reading& reading);

}  // namespace lambdaplan::io
