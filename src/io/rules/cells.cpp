#include "io/rules/cells.hpp"

#include <algorithm>

#include "io/rules/headings.hpp"
#include "io/syntax/tokens.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::io {
namespace {

/// Our word for a planner's, which is returned as it is if we have none.
std::string protection_called(const std::string& text) {
  const std::string word = squashed(text);
  const auto is_among = [&](std::initializer_list<std::string_view> words) {
    return std::ranges::count(words, word) > 0;
  };
  const bool is_ratio = text.find_first_of("+:") != std::string::npos;
  if (text.empty() || text == "-" || as_truth(text) == Value(false) || (is_ratio && word == "10") ||
      is_among({"n", "na", "unprotected", "notprotected", "noprotection"}))
    return "none";
  if (as_truth(text) == Value(true) || (is_ratio && word == "11") ||
      is_among({"y", "protected", "dedicated", "linkdisjoint", "linkdiverse", "srlgdisjoint"}))
    return "link";
  return is_among({"nodedisjoint", "nodediverse"}) ? "node" : text;
}

}  // namespace

std::optional<Measure> measure_in(std::string_view cell, std::optional<Dimension> dimension,
                                  std::optional<double> unit, const Decimals& decimals) {
  const Quantity quantity(cell);
  const std::optional<double> own = dimension ? unit_size(quantity.unit, *dimension) : std::nullopt;
  if (!quantity.unit.empty() && !own) return std::nullopt;
  const std::optional<double> number = decimals.number(quantity.figure);
  if (!number) return std::nullopt;
  const double factor = own ? *own / unit.value_or(1) : 1;
  return Measure{factor == 1 ? *number : rounded(*number * factor), own.has_value()};
}

std::optional<Value> as_truth(const Value& given) {
  const std::string word = lower_case(as_text(given));
  if (word == "true" || word == "yes" || word == "1") return true;
  if (word == "false" || word == "no" || word == "0") return false;
  return std::nullopt;
}

std::optional<Value> as_word(const Value& given, const Setting& field) {
  if (given.get<List>() != nullptr || given.get<Fields>() != nullptr) return std::nullopt;
  std::string text =
      given.get<std::string>() != nullptr ? *given.get<std::string>() : describe(given);
  if (field.choices.empty()) return text;
  if (&field == &key::protection) text = protection_called(text);
  return std::ranges::count(field.choices, lower_case(text)) > 0 ? std::optional(lower_case(text))
                                                                 : std::nullopt;
}

std::optional<Value> as_list(const Value& given, const Setting& field) {
  List items = given.get<List>() != nullptr ? *given.get<List>() : List{given};
  std::erase(items, Value("_networkx_list_start"));
  const bool holds_text = field.kind == Kind::texts;
  if (const auto* const text = given.get<std::string>()) {
    items.clear();
    const bool has_brackets = text->starts_with('[') || text->starts_with('(');
    std::string separators = !holds_text ? ",; []()" : has_brackets ? ",[]()'" : ",";
    if (holds_text && &field != &key::aliases) separators += has_brackets ? "\"" : ";|";
    for (const std::string_view item : split_at(*text, separators)) items.emplace_back(item);
  }
  for (Value& item : items) {
    const std::optional<double> number = parse_number(as_text(item));
    const std::optional<Value> converted =
        holds_text ? as_word(item, field) : std::optional<Value>(number);
    if (!converted) return std::nullopt;
    item = *converted;
  }
  return items;
}

}  // namespace lambdaplan::io
