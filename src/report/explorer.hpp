// The page with answers, a map and tables, which shows one plan or the comparison of two.
#pragma once

#include <string>

#include "report/atlas.hpp"

namespace lambdaplan::report {

/// `leading` and `closing` are sections that go before the tables, and after the pictures.
std::string explorer_page(const Atlas& atlas, std::string_view title, std::string_view subtitle,
                          std::string_view leading, std::string_view closing);

/// Only the answers and the still map, with a style that stays within them.
std::string explorer_excerpt(const Atlas& atlas, std::string_view title, std::string_view subtitle);

}  // namespace lambdaplan::report
