#include "carriage/preparation.hpp"
#include "models/topology/data.hpp"

namespace lambdaplan::topology {

std::string to_mps(const Problem& problem) {
  return optim::to_mps(carriage::exact_program(problem.data().model));
}

}  // namespace lambdaplan::topology
