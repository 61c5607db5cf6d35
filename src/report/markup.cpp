#include "report/markup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "base/text.hpp"
#include "lambdaplan/version.hpp"

namespace lambdaplan::report {
namespace {

struct LoadBand {
  double up_to;
  std::string_view colour;
  std::string_view name;
};

/// They darken as they go, so that they also tell apart in grey.
constexpr std::array load_bands{
    LoadBand{0, "#d5dae1", "idle"},      LoadBand{0.25, "#9ecae1", "to 25%"},
    LoadBand{0.5, "#5ba3cf", "to 50%"},  LoadBand{0.75, "#3f6fb5", "to 75%"},
    LoadBand{0.95, "#7b3f9e", "to 95%"}, LoadBand{1, "#a50f2d", "full"}};

constexpr std::string_view style = R"(
body { font: 15px/1.45 system-ui, sans-serif; color: #1c2430; background: #fff; max-width: 1100px; margin: 2em auto; padding: 0 1em }
h1 { margin: 0; overflow-wrap: anywhere } h2 { margin: 1.6em 0 .3em; font-size: 1.25em } h3 { margin: 1em 0 .2em; font-size: 1em }
p, footer { color: #566173; margin: .3em 0 } footer { margin-top: 3em }
.tiles { display: flex; flex-wrap: wrap; gap: .6em; margin: 1em 0 }
.tiles div { background: #f1f4f8; border-radius: 6px; padding: .5em .9em; color: #566173 }
.tiles b { display: block; font-size: 1.35em; color: #1c2430 }
.legend span { margin-right: 1.1em; white-space: nowrap }
.legend i { display: inline-block; width: .9em; height: .9em; margin-right: .35em; vertical-align: -.1em }
.scroll { overflow-x: auto } .panels { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(480px, 100%), 1fr)); gap: 0 2em }
svg { display: block; width: 100%; height: auto } svg text { font-size: 12px; fill: #1c2430 }
.map text { font-size: 11px; paint-order: stroke; stroke: #fff; stroke-width: 3px; stroke-linejoin: round }
table { border-collapse: collapse; font-variant-numeric: tabular-nums }
th, td { padding: .2em .8em; border-bottom: 1px solid #e1e6ec; text-align: left } th { color: #566173; font-weight: 600 } .number { text-align: right }
)";

bool starts_character(char byte) { return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80; }

std::string swatch(std::string_view colour, std::string_view name) {
  return fmt::format(R"(<span><i style="background:{}"></i>{}</span> )", colour, escaped(name));
}

std::string html_cell(const Value& cell, std::string_view heading) {
  if (const auto* const number = cell.get<double>()) {
    return fmt::format(R"(<td class="number">{}</td>)", heading == "load"
                                                            ? fmt::format("{:.0f}%", 100 * *number)
                                                            : readable(*number));
  }
  return fmt::format("<td>{}</td>",
                     cell.get<std::string>() != nullptr ? escaped(*cell.get<std::string>()) : "");
}

}  // namespace

std::string escaped(std::string_view text) {
  std::string safe;
  for (const char letter : printable(text)) {
    const bool is_markup = std::string_view("&<>\"'").find(letter) != std::string_view::npos;
    safe += is_markup ? fmt::format("&#{};", static_cast<int>(letter)) : std::string(1, letter);
  }
  return safe;
}

std::string readable(double number) {
  if (std::isnan(number) || std::abs(number) < 1e4 || std::abs(number) >= 1e15) {
    return fmt::format("{:.5g}", number + 0.0);
  }
  return fmt::format("{}{}", number < 0 ? "-" : "",
                     fmt::group_digits(std::llround(std::abs(number))));
}

std::string_view load_colour(double load) {
  return std::find_if(load_bands.begin(), load_bands.end() - 1,
                      [&](const LoadBand& band) { return load <= band.up_to; })
      ->colour;
}

std::string_view series_colour(std::size_t index) {
  // Okabe and Ito's colours, which the colour-blind tell apart.
  constexpr std::array<std::string_view, 8> colours{"#0072b2", "#e69f00", "#009e73", "#cc79a7",
                                                    "#d55e00", "#56b4e9", "#000000", "#999999"};
  return colours.at(index % colours.size());
}

std::string load_legend() {
  std::string swatches;
  for (const LoadBand& band : load_bands) swatches += swatch(band.colour, band.name);
  return fmt::format(R"(<p class="legend">{}</p>)", swatches);
}

std::string series_legend(const std::vector<std::string>& names) {
  std::string swatches;
  for (std::size_t index = 0; index < names.size(); ++index) {
    swatches += swatch(series_colour(index), names[index]);
  }
  return names.size() > 1 ? fmt::format(R"(<p class="legend">{}</p>)", swatches) : "";
}

std::size_t characters_in(std::string_view text) {
  return std::ranges::count_if(text, starts_character);
}

std::string label_at(double x, double y, std::string_view anchor, std::string_view text,
                     std::size_t most) {
  std::string shown(text);
  if (characters_in(text) > most) {
    std::size_t kept = 0;
    shown.erase(std::ranges::find_if(
                    shown, [&](char byte) { return starts_character(byte) && ++kept == most; }),
                shown.end());
    shown += "…";
  }
  return fmt::format(R"(<text x="{:.1f}" y="{:.1f}" text-anchor="{}">{}</text>)", x, y, anchor,
                     escaped(shown));
}

std::string svg(double width, double height, std::string_view content) {
  return fmt::format("<svg viewBox=\"0 0 {:.0f} {:.0f}\" role=\"img\">{}</svg>\n", width, height,
                     content);
}

std::string caption(std::string_view text) {
  return text.empty() ? "" : fmt::format("<p>{}</p>\n", escaped(text));
}

std::string section(std::string_view title, std::string_view content) {
  return fmt::format("<section><h2>{}</h2>\n{}</section>\n", escaped(title), content);
}

std::string html_table(const Table& table, std::size_t most_rows) {
  std::string rows = "<tr>";
  for (std::size_t column = 0; column < table.header.size(); ++column) {
    std::string heading = table.header[column];
    std::ranges::replace(heading, '_', ' ');
    const bool is_numeric = std::ranges::any_of(
        table.rows, [&](const List& row) { return row[column].get<double>() != nullptr; });
    rows += fmt::format("<th{}>{}</th>", is_numeric ? R"( class="number")" : "", escaped(heading));
  }
  for (std::size_t index = 0; index < std::min(most_rows, table.rows.size()); ++index) {
    rows += "</tr>\n<tr>";
    for (std::size_t column = 0; column < table.header.size(); ++column) {
      rows += html_cell(table.rows[index][column], table.header[column]);
    }
  }
  const std::string more = table.rows.size() > most_rows
                               ? fmt::format("These are the first {} of {}.", most_rows,
                                             readable(static_cast<double>(table.rows.size())))
                               : "";
  return fmt::format("<div class=\"scroll\"><table>{}</tr></table></div>\n{}", rows, caption(more));
}

std::string html_page(std::string_view title, std::string_view subtitle, std::string_view body) {
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{0}</title><style>{1}</style></head>
<body><h1>{0}</h1>
{2}{3}<footer>Made with lambdaplan {4}</footer></body></html>
)",
                     escaped(title), style, caption(subtitle), body, version());
}

}  // namespace lambdaplan::report
