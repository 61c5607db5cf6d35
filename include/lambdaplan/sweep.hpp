// Solves a model at each point of a grid of settings.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "lambdaplan/models.hpp"
#include "lambdaplan/report.hpp"

namespace lambdaplan {

struct Sweep {
  /// A row for each point: the settings varied, the status, and the plan's figures.
  Table table;
  std::vector<SavedPlan> plans;
};

/// `vary` has a List of values for each setting, and the last runs fastest. A name such as
/// "transmitters+receivers" gives several settings the same value, and one such as "seed" or
/// "time_limit" varies the context. Each point has the whole time limit, and an interrupt leaves
/// out the rest. Throws InputError.
Sweep sweep(std::string_view model, const Request& request, const Fields& vary,
            const Context& context, Notes& notes);

/// A page with a chart for each figure.
std::string to_html(const Sweep& sweep);
/// The bytes of a workbook with the table and the notes.
std::string to_xlsx(const Sweep& sweep);

}  // namespace lambdaplan
