// Turns a relaxation's fractional lightpaths into a feasible plan.
#pragma once

#include "groom/editor.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::groom {

/// Lights the pairs whose `wanted` count rounds up, surest first, as far as they fit.
void light_wanted(Editor& editor, const Matrix<double>& wanted, const optim::Monitor& monitor);

/// Routes every rejected flow that fits and earns anything, whatever room it takes.
void route_at_any_profit(Editor& editor, const optim::Monitor& monitor);

/// Opens lightpaths for rejected traffic and closes weak ones, wherever that pays.
void improve_greedily(Editor& editor, const optim::Monitor& monitor);

}  // namespace lambdaplan::groom
