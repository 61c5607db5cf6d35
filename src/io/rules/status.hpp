// Finds the columns that give a status, and leaves out the sites and demands that have a bad one.
#pragma once

#include <functional>

#include "io/rules/reading.hpp"
#include "io/syntax/csv.hpp"

namespace lambdaplan::io {

/// While files are read, this field holds the status of a site that is not in service.
inline constexpr std::string_view idle_mark = "status of the site";

/// The status of each row. Empty unless both the heading and the cells speak of one.
Cells statuses_in(std::string_view heading, std::size_t rows,
                  const std::function<std::string(std::size_t row)>& cell);

/// Removes the rows of demands that are cancelled or the like, and empties the columns that say so.
void drop_given_up_demands(CsvTable& demands, Reading& reading);

/// Removes the sites with an `idle_mark`, and their links. Throws InputError if a demand ends
/// there.
void drop_idle_sites(Instance& instance, Reading& reading);

}  // namespace lambdaplan::io
