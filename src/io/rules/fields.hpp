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

/// A cell's number in `unit`, or else in km or Gbit/s, and whether it has a unit of its own.
struct Measure {
  double number;
  bool has_unit;
};

/// Empty if the text is no number, or has a unit of another kind. Throws InputError if ambiguous.
std::optional<Measure> measure_in(std::string_view cell, std::optional<Dimension> dimension,
                                  std::optional<double> unit, const Decimals& decimals);

/// From true, yes or 1, and their opposites. Empty for anything else.
std::optional<Value> as_truth(const Value& given);

/// Records and notes that demands are in a unit of so many Gbit/s.
void set_traffic_unit(double gbps, Instance& instance, Reading& reading);

/// States the links' capacities in the unit of the traffic. Without demands, theirs becomes that.
void settle_capacities(Draft& draft, Reading& reading);

}  // namespace lambdaplan::io
