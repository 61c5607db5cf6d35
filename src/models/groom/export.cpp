#include "base/limits.hpp"
#include "models/groom/exact_model.hpp"

namespace lambdaplan::groom {

std::string to_mps(const Problem& problem) {
  ExactModel exact(problem.data());
  limits::require_within(static_cast<std::size_t>(exact.columns()), limits::exported_columns,
                         "columns of the exact model");
  return optim::to_mps(exact.build());
}

}  // namespace lambdaplan::groom
