// Rounds the linked relaxation a few lightpaths at a time, and reprices after each batch.
#pragma once

#include "groom/editor.hpp"
#include "groom/linked_master.hpp"

namespace lambdaplan::groom {

/// Lights the lightpaths in the editor's design, and leaves the master priced for them. It
/// finishes when the run's share `until` is spent, or sooner.
void dive(LinkedMaster& master, Editor& editor, double effort, double until,
          optim::Monitor& monitor);

/// The master's lightpath counts, by source and target.
Matrix<double> relaxed_lightpaths(const LinkedMaster& master);

}  // namespace lambdaplan::groom
