// Turns a relaxation's fractional lightpaths, or the engine's outline, into a feasible plan.
#pragma once

#include "models/groom/editor.hpp"
#include "multilayer/engine.hpp"
#include "optim/monitor.hpp"

namespace lambdaplan::groom {

/// Lights the pairs whose `wanted` count rounds up, surest first, as far as they fit.
void light_wanted(Editor& editor, const Matrix<double>& wanted, const optim::Monitor& monitor);

/// Flows that do not fit where the outline has them take any room that is left.
Design filled_in(const Data& data, const Guide& guide, const multilayer::Outline& outline,
                 const optim::Monitor& monitor);

/// Opens lightpaths for rejected traffic and closes weak ones, wherever that pays.
void improve_greedily(Editor& editor, const optim::Monitor& monitor);

}  // namespace lambdaplan::groom
