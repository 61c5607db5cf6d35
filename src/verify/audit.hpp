// What every model's checker works with.
#pragma once

#include <fmt/core.h>

#include <cmath>
#include <optional>
#include <string>
#include <vector>

#include "base/ids.hpp"
#include "base/text.hpp"
#include "lambdaplan/plan.hpp"
#include "schema/record.hpp"

namespace lambdaplan::checks {

/// A checker reports a broken constraint and goes on. A decision that cannot even be read makes
/// `Record` throw, and that message is the last violation.
struct Audit {
  const Instance& instance;
  const Fields& section;
  Record decisions;
  IdIndex nodes{instance.nodes};
  IdIndex links{instance.links};
  IdIndex demands{instance.demands};
  std::vector<std::string> violations = {};
  /// How far rounding can move an objective whose terms cancel. It follows their size.
  double rounding = 0;
  /// What the decisions give, in a model that has `carry_first`. The bounds mean nothing.
  std::optional<Priorities> priorities = {};

  /// Counts a term of the objective that another may cancel, and returns it.
  double term(double amount) {
    rounding += 1e-12 * std::abs(amount);
    return amount;
  }

  template <class... Arguments>
  void report(fmt::format_string<Arguments...> format, Arguments&&... arguments) {
    violations.push_back(fmt::format(format, std::forward<Arguments>(arguments)...));
  }

  [[nodiscard]] std::string node(int index) const { return quote(instance.nodes[index].id); }
};

/// A plan may exceed a capacity by one part in a million.
inline bool exceeds(double amount, double limit) { return amount > limit * (1 + 1e-6); }

/// Each checks its model's decisions, and returns the objective that they give.
double check_groom(Audit& audit);
double check_rwa(Audit& audit);
double check_topology(Audit& audit);
double check_multiperiod(Audit& audit);
double check_flexgrid(Audit& audit);
double check_provision(Audit& audit);
double check_spare(Audit& audit);
double check_simulate(Audit& audit);
double check_wireless(Audit& audit);

}  // namespace lambdaplan::checks
