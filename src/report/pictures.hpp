// Draws pictures as SVG.
#pragma once

#include <string>

#include "report/atlas.hpp"

namespace lambdaplan::report {

/// The whole plan's frame of the layer.
std::string draw(const Atlas& atlas, const Layer& layer);

/// These come with their caption and legend.
std::string draw(const Atlas& atlas, const Bars& chart);
std::string draw(const Atlas& atlas, const Grid& grid);
std::string draw(const Curves& chart);

}  // namespace lambdaplan::report
