#include "optical/gnpy_values.hpp"

#include <cmath>

#include "base/text.hpp"

namespace lambdaplan::optical {

bool is_given(const Record& record, std::string_view key) {
  const Value* const value = record.fields().find(key);
  return value != nullptr && *value != Value() && *value != "" && *value != List(1);
}

std::optional<double> given_number(const Record& record, std::string_view key, double least,
                                   double most) {
  if (!is_given(record, key)) return std::nullopt;
  const auto* const text = record.fields().get<std::string>(key);
  const std::optional<double> spelt = text != nullptr ? parse_number(*text) : std::nullopt;
  const double number = spelt ? *spelt : record.number(key);
  if (std::isnan(number) || number < least || number > most) {
    record.fail(
        fmt::format("{} must be from {:g} to {:g}, not {:g}", quote(key), least, most, number));
  }
  return number;
}

std::optional<double> given_db(const Record& record, std::string_view key) {
  return given_number(record, key, -100, 100);
}

std::string given_text(const Record& record, std::string_view key) {
  return is_given(record, key) ? record.id(key) : "";
}

bool given_truth(const Record& record, std::string_view key, bool otherwise) {
  return is_given(record, key) ? record.truth(key) : otherwise;
}

Record given_record(const Record& record, std::string_view key) {
  static const Fields none;
  return is_given(record, key) ? record.record(key) : Record(none, record.place());
}

std::vector<Record> given_records(const Record& record, std::string_view key) {
  return is_given(record, key) ? record.records(key) : std::vector<Record>();
}

std::vector<std::string> given_names(const Record& record, std::string_view key) {
  std::vector<std::string> names;
  if (!is_given(record, key)) return names;
  for (const Value& item : record.list(key))
    names.push_back(Record(Fields{{std::string(key), item}}, record.place()).id(key));
  return names;
}

Band band_in(const Record& record, std::string_view low, std::string_view high, Band band) {
  band.low = given_number(record, low, 150e12, 250e12).value_or(band.low);
  band.high = given_number(record, high, 150e12, 250e12).value_or(band.high);
  if (band.low > band.high) record.fail(fmt::format("{} is above {}", quote(low), quote(high)));
  return band;
}

double units_per_km(const Record& record) {
  const std::string unit = given_text(record, "length_units");
  if (!unit.empty() && unit != "km" && unit != "m")
    record.fail("\"length_units\" must be km or m, not " + quote(unit));
  return unit == "m" ? 1000 : 1;
}

double needed_number(const Record& record, std::string_view key, double least, double most) {
  const std::optional<double> number = given_number(record, key, least, most);
  if (!number) record.fail(quote(key) + " is missing");
  return *number;
}

std::vector<double> listed_numbers(const Record& record, std::string_view key, double least,
                                   double most) {
  std::vector<double> numbers;
  for (const Value& item : record.list(key))
    numbers.push_back(
        needed_number({Fields{{std::string(key), item}}, record.place()}, key, least, most));
  if (numbers.empty()) record.fail(quote(key) + " is empty");
  return numbers;
}

}  // namespace lambdaplan::optical
