// The pieces of HTML and SVG that the page and its pictures share. All text goes through `escaped`.
#pragma once

#include <fmt/core.h>

#include <string>
#include <string_view>
#include <vector>

#include "models/report_content.hpp"

namespace lambdaplan::report {

std::string escaped(std::string_view text);

/// To five significant digits, with thousands set apart.
std::string readable(double number);

/// For a share from 0 to 1, and for the nth of several things.
std::string_view load_colour(double load);
std::string_view series_colour(std::size_t index);

std::string load_legend();
std::string series_legend(const std::vector<std::string>& names);

/// Text of at most so many characters, at a point of a picture. `anchor` is start, middle or end.
std::string label_at(double x, double y, std::string_view anchor, std::string_view text,
                     std::size_t most = 30);
std::size_t characters_in(std::string_view text);

std::string svg(double width, double height, std::string_view content);
std::string caption(std::string_view text);
std::string section(std::string_view title, std::string_view content);

/// The first rows, and how many more there are.
std::string html_table(const Table& table, std::size_t most_rows);

/// A whole page, which forbids itself scripts and any other file.
std::string html_page(std::string_view title, std::string_view subtitle, std::string_view body);

}  // namespace lambdaplan::report
