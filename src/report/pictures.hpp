// Draws a picture as SVG, with its caption and legend.
#pragma once

#include <string>

#include "models/report_content.hpp"
#include "report/layout.hpp"

namespace lambdaplan::report {

constexpr double page_width = 1100;

std::string draw(const Map& map, const Instance& instance, const Layout& layout);
std::string draw(const Bars& chart);
std::string draw(const Curves& chart, double width = page_width);
std::string draw(const Grid& grid);

}  // namespace lambdaplan::report
