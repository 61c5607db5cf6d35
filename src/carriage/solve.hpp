// What every method of topology and multiperiod runs within, and the method that both call auto.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "carriage/incumbent.hpp"
#include "multilayer/relaxation.hpp"

namespace lambdaplan::carriage {

struct Result {
  Outcome outcome;
  /// Empty without a plan.
  Solution solution;
  std::optional<multilayer::Proof> proof = {};
};

/// Offers plans and bounds. Returns a proof if there is no plan.
using Method = std::function<std::optional<std::string>(Incumbent& best, optim::Monitor& monitor)>;

/// Runs the method, unless a glance shows that there is no plan or nothing to carry.
Result solve(const Model& model, std::string_view name, const Method& method,
             const Context& context);

Fields certificate_of(const Model& model, const Result& result);

/// Converges the relaxation as far as the run's share `until` allows, and offers its bounds.
std::unique_ptr<multilayer::Relaxation> relax(const Model& model, double until, Incumbent& best,
                                              optim::Monitor& monitor);

/// Each demand takes its route of fewest links, and changes lightpath wherever it can. Empty if
/// that does not fit.
Solution plan_along_fibres(const Model& model, const optim::Monitor& monitor);

/// Large demands first, each on the route that adds least. It may leave some waiting.
Solution plan_greedily(const Model& model, const optim::Monitor& monitor);

Solution without_idle_lightpaths(const Model& model, const Solution& solution);

/// `start` may be null, and need not carry all demands.
Method automatic_method(const Model& model, const Solution* start);

inline constexpr const char* exact_proof =
    "the exact model has no solution: the equipment is too little for the traffic, though no "
    "single node or cut is";

}  // namespace lambdaplan::carriage
