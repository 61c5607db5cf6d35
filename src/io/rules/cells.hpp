// Reads one cell as a number, a truth, a word or a list.
#pragma once

#include "io/rules/reading.hpp"
#include "io/syntax/csv.hpp"

namespace lambdaplan::io {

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

/// Empty if it is no text, or none of the field's choices.
std::optional<Value> as_word(const Value& given, const Setting& field);

/// Also from one item, from "[1, 2]", and from a list with the mark that NetworkX puts in GML.
std::optional<Value> as_list(const Value& given, const Setting& field);

}  // namespace lambdaplan::io
