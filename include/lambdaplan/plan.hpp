// What the plans of all models have in common.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "lambdaplan/instance.hpp"

namespace lambdaplan {

enum class Status : std::uint8_t {
  optimal,     ///< A plan within the stop rule's gap of the bound.
  feasible,    ///< A plan.
  infeasible,  ///< Proven to have no plan.
  no_solution  ///< No plan was found.
};

enum class StopReason : std::uint8_t {
  gap,
  time_limit,
  iterations,
  stalled,
  interrupt,
  proof,
  requests
};

/// How a plan came about.
struct Run {
  std::string method;
  std::string backend;
  int threads = 1;
  std::uint64_t seed = 1;
  double gap_target = 0;
  std::int64_t iterations = 0;
  double seconds = 0;
  /// The part of `seconds` spent in kernels.
  double kernel_seconds = 0;
  StopReason stopped_by = StopReason::gap;
  /// Why "auto" took that back end, and what went wrong with a device that it gave up.
  std::string backend_reason = {};
  std::string device_failure = {};
};

/// |bound - objective| / max(|bound|, |objective|), and 0 when both are 0.
double relative_gap(double objective, double bound);

/// A figure of a plan, and the best that any plan could reach.
struct Bounded {
  double value = 0;
  double bound = 0;

  [[nodiscard]] double gap() const { return relative_gap(value, bound); }
  bool operator==(const Bounded&) const = default;
};

/// Under `carry_first`, a plan carries all that it can, and then costs as little as it can.
struct Priorities {
  double offered = 0;
  Bounded carried;
  /// Its bound holds for the plans that carry at least as much.
  Bounded cost;

  /// While all the traffic might fit, no gap in what is carried is small enough.
  [[nodiscard]] bool carries_enough(double gap) const;
  [[nodiscard]] bool are_within(double gap) const;
  bool operator==(const Priorities&) const = default;
};

struct Outcome {
  Status status = Status::no_solution;
  /// Meaningful only with a plan.
  double objective = 0;
  /// No plan for the problem has a better objective.
  double bound = 0;
  /// Why there is no plan.
  std::string reason;
  Run run;
  std::optional<Priorities> priorities = {};

  [[nodiscard]] bool has_plan() const {
    return status == Status::optimal || status == Status::feasible;
  }
};

/// Nodes and links are indices into the instance.
struct Lightpath {
  int source = 0;
  int target = 0;
  std::vector<int> links;
  int wavelength = 0;

  bool operator==(const Lightpath&) const = default;
};

/// What a run warned of, and what it chose or left out.
struct PlanNotes {
  std::vector<std::string> warnings;
  std::vector<std::string> assumptions;

  bool operator==(const PlanNotes&) const = default;
};

/// The content of a plan file, for any model.
struct SavedPlan {
  std::string model;
  Status status = Status::no_solution;
  std::optional<double> objective;
  std::optional<double> bound;
  std::optional<double> gap;
  Fields run;
  std::optional<Instance> instance;
  Fields decisions;
  std::optional<Priorities> priorities = {};
  /// Absent from a file that does not say.
  std::optional<PlanNotes> notes = {};

  bool operator==(const SavedPlan&) const = default;
};

}  // namespace lambdaplan
