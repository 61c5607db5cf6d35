// Shares out spare capacity so that growing demands are rejected as late as possible. See
// docs/spare.md for the model.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "lambdaplan/context.hpp"
#include "lambdaplan/error.hpp"
#include "lambdaplan/plan.hpp"

namespace lambdaplan::spare {

struct Data;

/// A groom plan's lightpaths as links, and its routed flows as demands. Throws InputError.
Instance instance_from(const SavedPlan& groom_plan, Notes& notes);

class Problem {
 public:
  /// Throws InputError.
  Problem(Instance instance, Notes& notes);

  /// The instance as it is solved. A plan's indices refer to it.
  [[nodiscard]] const Instance& instance() const;
  [[nodiscard]] const Data& data() const { return *data_; }

 private:
  std::shared_ptr<const Data> data_;
};

enum class Method : std::uint8_t { automatic, single_link, a1, rr, dr, wdr, ga, ia, wia, relax };

struct Options {
  Method method = Method::automatic;
  /// Also runs every other method that applies.
  bool compare = false;
};

struct Comparison {
  struct Entry {
    std::string method;
    double rejection_rate = 0;
  };

  /// With divisible units, and without the jump at `max_value`.
  double continuous = 0;
  std::vector<Entry> methods;
};

/// The objective is the rejection rate, whose inverse is the mean time to the first rejection.
struct Plan {
  Outcome outcome;
  /// For each demand.
  std::vector<int> spare;
  std::optional<Comparison> comparison;
};

/// Throws InputError if a single-link method meets a longer route.
Plan solve(const Problem& problem, const Options& options, const Context& context);

SavedPlan save(const Problem& problem, const Plan& plan);

/// The exact model, for another solver. Throws InputError if it is too large.
std::string to_mps(const Problem& problem);

}  // namespace lambdaplan::spare
