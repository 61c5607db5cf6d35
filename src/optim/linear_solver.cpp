#include "optim/linear_solver.hpp"

#include <interfaces/highs_c_api.h>

#include <algorithm>
#include <stdexcept>
#include <type_traits>

#include "schema/setting.hpp"

namespace lambdaplan::optim {
namespace {

static_assert(std::is_same_v<HighsInt, int>, "HiGHS must be built with 32-bit indices");

void check(HighsInt status, const char* action) {
  if (status == kHighsStatusError) throw std::runtime_error(std::string("HiGHS failed: ") + action);
}

void interrupt_if_expired(int /*kind*/, const char* /*message*/,
                          const HighsCallbackDataOut* /*state*/, HighsCallbackDataIn* reply,
                          void* monitor) {
  reply->user_interrupt = static_cast<const Monitor*>(monitor)->expired() ? 1 : 0;
}

/// After any other ending, such as a lack of memory, HiGHS's bound may be left from before.
bool leaves_a_bound(HighsInt status) {
  return status == kHighsModelStatusOptimal || status == kHighsModelStatusTimeLimit ||
         status == kHighsModelStatusIterationLimit || status == kHighsModelStatusSolutionLimit ||
         status == kHighsModelStatusInterrupt;
}

double unproven(Sense sense) { return sense == Sense::maximise ? unlimited : -unlimited; }

/// Terms as the two arrays that HiGHS takes.
struct Unzipped {
  explicit Unzipped(const Terms& terms) {
    for (const Term& term : terms) {
      index.push_back(term.index);
      value.push_back(term.coefficient);
    }
  }

  [[nodiscard]] int size() const { return static_cast<int>(index.size()); }

  std::vector<int> index;
  std::vector<double> value;
};

}  // namespace

LinearSolver::LinearSolver(const LinearModel& model)
    : highs_(Highs_create(), Highs_destroy),
      sense_(model.sense),
      has_integers_(std::ranges::count(model.integer, 1) > 0) {
  check(Highs_setBoolOptionValue(highs_.get(), "output_flag", 0), "output_flag");
  set("threads", 1);
  check(Highs_passMip(highs_.get(), model.columns(), model.rows(), model.column_start.back(),
                      kHighsMatrixFormatColwise,
                      sense_ == Sense::maximise ? kHighsObjSenseMaximize : kHighsObjSenseMinimize,
                      0, model.cost.data(), model.column_lower.data(), model.column_upper.data(),
                      model.row_lower.data(), model.row_upper.data(), model.column_start.data(),
                      model.entry_row.data(), model.entry_value.data(),
                      has_integers_ ? model.integer.data() : nullptr),
        "taking the model");
}

int LinearSolver::add_row(double lower, double upper, const Terms& columns) {
  const Unzipped entries(columns);
  check(Highs_addRow(highs_.get(), lower, upper, entries.size(), entries.index.data(),
                     entries.value.data()),
        "adding a row");
  return Highs_getNumRow(highs_.get()) - 1;
}

int LinearSolver::add_continuous(double objective, double upper, const Terms& rows) {
  const Unzipped entries(rows);
  check(Highs_addCol(highs_.get(), objective, 0, upper, entries.size(), entries.index.data(),
                     entries.value.data()),
        "adding a column");
  return Highs_getNumCol(highs_.get()) - 1;
}

void LinearSolver::add_columns(const LinearModel& model) {
  check(Highs_addCols(highs_.get(), model.columns(), model.cost.data(), model.column_lower.data(),
                      model.column_upper.data(), model.column_start.back(),
                      model.column_start.data(), model.entry_row.data(), model.entry_value.data()),
        "adding columns");
}

void LinearSolver::set_cost(int column, double objective) {
  check(Highs_changeColCost(highs_.get(), column, objective), "changing a cost");
}

void LinearSolver::set_column_bounds(int column, double lower, double upper) {
  check(Highs_changeColBounds(highs_.get(), column, lower, upper), "changing a column's bounds");
}

void LinearSolver::set_row_bounds(int row, double lower, double upper) {
  check(Highs_changeRowBounds(highs_.get(), row, lower, upper), "changing a row's bounds");
}

void LinearSolver::suggest(const Terms& values) {
  if (values.empty()) return;
  const Unzipped entries(values);
  check(Highs_setSparseSolution(highs_.get(), entries.size(), entries.index.data(),
                                entries.value.data()),
        "taking a first solution");
}

void LinearSolver::skip_presolve() {
  check(Highs_setStringOptionValue(highs_.get(), "presolve", "off"), "presolve");
}

void LinearSolver::set(const char* option, double value) {
  check(Highs_setDoubleOptionValue(highs_.get(), option, value), option);
}
void LinearSolver::set(const char* option, int value) {
  check(Highs_setIntOptionValue(highs_.get(), option, value), option);
}

LinearResult LinearSolver::solve(const Monitor& monitor, const LinearLimits& limits) {
  void* const highs = highs_.get();
  check(Highs_zeroAllClocks(highs), "resetting the clock");
  set("time_limit",
      std::max(1e-3, monitor.seconds_left() * (monitor.repeatable() ? 1 : limits.time_share)));
  if (monitor.repeatable()) set("mip_max_nodes", limits.nodes);
  set("mip_rel_gap", limits.gap);
  set("mip_abs_gap", limits.absolute_gap);
  check(Highs_setCallback(highs, interrupt_if_expired, const_cast<Monitor*>(&monitor)),
        "setting a callback");
  for (const HighsInt kind :
       {kHighsCallbackSimplexInterrupt, kHighsCallbackIpmInterrupt, kHighsCallbackMipInterrupt}) {
    check(Highs_startCallback(highs, kind), "starting a callback");
  }
  HighsInt status = Highs_run(highs);
  if (status == kHighsStatusError && Highs_getModelStatus(highs) == kHighsModelStatusNotset) {
    // The calling program may have started HiGHS's scheduler with another number of threads.
    set("threads", 0);
    status = Highs_run(highs);
  }
  // A numerical failure is a result like any other: nothing found and nothing proven.
  if (status == kHighsStatusError) return {.bound = unproven(sense_)};
  return read_result();
}

LinearResult LinearSolver::read_result() const {
  const void* const highs = highs_.get();
  LinearResult result{.bound = unproven(sense_)};
  const HighsInt status = Highs_getModelStatus(highs);
  result.finished = status == kHighsModelStatusOptimal || status == kHighsModelStatusInfeasible;
  HighsInt primal = kHighsSolutionStatusNone;
  Highs_getIntInfoValue(highs, "primal_solution_status", &primal);
  if (primal == kHighsSolutionStatusFeasible || status == kHighsModelStatusOptimal) {
    result.values.resize(Highs_getNumCol(highs));
    const bool priced = result.finished && !has_integers_;
    if (priced) result.prices.resize(Highs_getNumRow(highs));
    check(Highs_getSolution(highs, result.values.data(), nullptr, nullptr,
                            priced ? result.prices.data() : nullptr),
          "reading the solution");
    result.objective = Highs_getObjectiveValue(highs);
  }
  if (status == kHighsModelStatusInfeasible) {
    result.bound = -result.bound;
  } else if (has_integers_ && leaves_a_bound(status)) {
    Highs_getDoubleInfoValue(highs, "mip_dual_bound", &result.bound);
  } else if (result.finished) {
    result.bound = result.objective;
  }
  return result;
}

}  // namespace lambdaplan::optim
