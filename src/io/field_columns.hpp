// Which of a table's columns hold which fields, and in what unit.
#pragma once

#include <initializer_list>
#include <vector>

#include "io/csv.hpp"
#include "lambdaplan/error.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::io {

class FieldColumns {
 public:
  /// Notes the columns that are neither fields nor `structural`. Throws InputError if two give one
  /// field.
  FieldColumns(const CsvTable& table, Element element,
               std::initializer_list<std::optional<std::size_t>> structural, Notes& notes);

  /// Whether a table has a column for a field, under any name and unit.
  static bool has(const CsvTable& table, const Setting& field);

  /// An empty cell sets no field.
  [[nodiscard]] Fields read(const CsvRow& row) const;

 private:
  struct Column {
    std::size_t position;
    const Setting* field;
    double factor;
  };

  [[nodiscard]] Value value_of(const CsvRow& row, const Column& column) const;

  const CsvTable& table_;
  std::vector<Column> columns_;
};

}  // namespace lambdaplan::io
