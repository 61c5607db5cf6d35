#include "base/limits.hpp"
#include "models/multiperiod/data.hpp"
#include "multilayer/preparation.hpp"

namespace lambdaplan::multiperiod {

std::string to_mps(const Problem& problem) {
  const Data& data = problem.data();
  if (data.strategy != Strategy::independent) {
    return optim::to_mps(
        multilayer::exact_program(data.strategy == Strategy::peak ? data.at_peak() : data.joint));
  }
  optim::LinearModel all(optim::Sense::minimise);
  for (int period = 0; period < data.joint.periods; ++period) {
    all.append(multilayer::exact_program(data.in_period(period)), 1.0 / data.joint.periods);
    limits::require_within(all.columns(), limits::exported_columns, "columns");
  }
  return optim::to_mps(all);
}

}  // namespace lambdaplan::multiperiod
