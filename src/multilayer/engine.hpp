// The method that groom, topology and multiperiod all call auto.
#pragma once

#include <functional>

#include "multilayer/exact_model.hpp"
#include "multilayer/method.hpp"

namespace lambdaplan::multilayer {

/// Solves the exact model, unless it has more than so many columns. The first argument may be null.
using ExactSolver = std::function<std::optional<ExactResult>(
    const Solution* start, std::size_t most_columns, const optim::LinearLimits& limits,
    optim::Monitor& monitor)>;

/// For a layer whose nodes convert wavelengths.
ExactSolver exact_solver(const Layer& layer);

struct Start {
  /// It need not carry all demands.
  Solution plan = {};
  std::optional<Multipliers> prices = {};
};

Method automatic_method(const Layer& layer, Start start, ExactSolver exact);

}  // namespace lambdaplan::multilayer
