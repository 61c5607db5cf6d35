#include "base/limits.hpp"
#include "models/spare/window_model.hpp"

namespace lambdaplan::spare {

std::string to_mps(const Problem& problem) {
  const Data& data = problem.data();
  std::vector<Window> windows;
  std::size_t columns = 0;
  for (const Claim& claim : data.claims) {
    columns += windows.emplace_back(Window{0, claim.most}).most;
  }
  limits::require_within(columns, limits::exported_columns, "columns");
  return optim::to_mps(WindowModel(data, std::move(windows), 1).program);
}

}  // namespace lambdaplan::spare
