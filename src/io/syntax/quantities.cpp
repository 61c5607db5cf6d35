#include "io/syntax/quantities.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "base/text.hpp"

namespace lambdaplan::io {
namespace {

struct Unit {
  std::string_view name;
  double size;
};

constexpr auto length_units = std::to_array<Unit>({{"km", 1},
                                                   {"kilometre", 1},
                                                   {"kilometer", 1},
                                                   {"m", 1e-3},
                                                   {"metre", 1e-3},
                                                   {"meter", 1e-3},
                                                   {"mi", 1.609344},
                                                   {"mile", 1.609344},
                                                   {"nmi", 1.852},
                                                   {"kft", 0.3048},
                                                   {"yd", 0.9144e-3},
                                                   {"ft", 0.3048e-3},
                                                   {"feet", 0.3048e-3}});
constexpr auto angle_units = std::to_array<Unit>(
    {{"", 1}, {"deg", 1}, {"degree", 1}, {"n", 1}, {"e", 1}, {"s", -1}, {"w", -1}});
constexpr auto delay_units = std::to_array<Unit>({{"ms", 1},
                                                  {"msec", 1},
                                                  {"millisecond", 1},
                                                  {"us", 1e-3},
                                                  {"usec", 1e-3},
                                                  {"microsecond", 1e-3},
                                                  {"ns", 1e-6},
                                                  {"s", 1e3},
                                                  {"sec", 1e3},
                                                  {"second", 1e3}});
constexpr auto rate_prefixes =
    std::to_array<Unit>({{"k", 1e-6}, {"m", 1e-3}, {"g", 1}, {"t", 1e3}});

std::optional<double> size_among(std::span<const Unit> units, std::string_view name) {
  const auto found = std::ranges::find(units, name, &Unit::name);
  if (found != units.end()) return found->size;
  // "ms" is no plural of the metre.
  return name.size() > 2 && name.ends_with('s') && !name.ends_with("ss")
             ? size_among(units, name.substr(0, name.size() - 1))
             : std::nullopt;
}

std::optional<double> rate_size(std::string_view name) {
  constexpr auto bits = std::to_array<std::string_view>({"bps", "bs", "bit", "bits", "bitss"});
  constexpr auto short_forms = std::to_array<std::string_view>({"", "b", "e", "be"});
  if (std::ranges::count(bits, name) > 0) return 1e-9;
  if (name.empty() ||
      std::ranges::count(bits, name.substr(1)) + std::ranges::count(short_forms, name.substr(1)) ==
          0) {
    return std::nullopt;
  }
  return size_among(rate_prefixes, name.substr(0, 1));
}

/// As "1,234" or "12.500", where the mark could also group thousands.
bool may_be_grouped(std::string_view text, char mark) {
  if (text.starts_with('-')) text.remove_prefix(1);
  const std::size_t at = text.find(mark);
  return at >= 1 && at <= 3 && text.size() == at + 4 && !text.starts_with('0') &&
         text.find_first_of("eE") == std::string_view::npos;
}

/// With a decimal point and a plain minus. Where both marks occur, the first groups thousands.
std::string in_plain_form(std::string_view figure) {
  std::string text(figure);
  if (text.starts_with("\xE2\x88\x92")) text.replace(0, 3, "-");
  const std::size_t first = text.find_first_of(",.");
  if (first == std::string::npos) return text;
  const std::size_t last = text.find_last_of(",.");
  if (text[first] != text[last] && (last - first) % 4 == 0) std::erase(text, char{text[first]});
  std::ranges::replace(text, ',', '.');
  return text;
}

}  // namespace

std::string squashed(std::string_view text) {
  std::string kept;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    if (byte == 0xC2) {
      ++at;  // A sign of Latin-1, such as the degree or the no-break space.
    } else if (std::isalnum(byte) != 0 || byte >= 0x80) {
      kept += static_cast<char>(std::tolower(byte));
    }
  }
  return kept;
}

bool is_in_bytes(std::string_view text) {
  return text.find("B/s") != std::string_view::npos || text.find("Bps") != std::string_view::npos;
}

std::optional<double> unit_size(std::string_view unit, Dimension dimension) {
  const std::string name = squashed(unit);
  if (dimension == Dimension::bit_rate) {
    const std::optional<double> size = rate_size(name);
    return size && is_in_bytes(unit) ? 8 * *size : size;
  }
  if (dimension == Dimension::length) return size_among(length_units, name);
  if (dimension == Dimension::delay) {
    const bool has_micro_sign =
        unit.find("µs") != std::string_view::npos || unit.find("μs") != std::string_view::npos;
    return size_among(delay_units, has_micro_sign ? "us" : name);
  }
  return name.empty() && unit != "°" ? std::nullopt : size_among(angle_units, name);
}

Quantity::Quantity(std::string_view text) : figure(text) {
  const std::size_t last_digit = text.find_last_of("0123456789");
  if (last_digit == std::string_view::npos || text.substr(last_digit + 1) == ".") return;
  figure = text.substr(0, last_digit + 1);
  unit = text.substr(last_digit + 1);
  unit.remove_prefix(std::min(unit.find_first_not_of(' '), unit.size()));
}

void Decimals::observe(std::string_view cell) {
  const std::string_view figure = Quantity(cell).figure;
  const std::size_t last = figure.find_last_of(",.");
  if (last == std::string_view::npos) return;
  bool& saw = figure[last] == ',' ? saw_comma_ : saw_point_;
  saw = saw || (!may_be_grouped(figure, figure[last]) && is_figure(cell));
}

std::optional<double> Decimals::number(std::string_view figure) const {
  const std::optional<double> parsed = parse_number(in_plain_form(figure));
  const bool comma_is_clear = !saw_point_ && (saw_comma_ || expects_comma_);
  if (parsed && ((may_be_grouped(figure, ',') && !comma_is_clear) ||
                 (may_be_grouped(figure, '.') && (saw_comma_ || comma_is_clear)))) {
    refuse("has the ambiguous {}; write it with a decimal point and no grouping", quote(figure));
  }
  return parsed;
}

bool is_figure(std::string_view cell) {
  const Quantity quantity(cell);
  return parse_number(in_plain_form(quantity.figure)) &&
         (quantity.unit.empty() || unit_size(quantity.unit, Dimension::length) ||
          unit_size(quantity.unit, Dimension::bit_rate));
}

}  // namespace lambdaplan::io
