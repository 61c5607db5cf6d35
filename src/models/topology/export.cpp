#include "models/topology/data.hpp"
#include "multilayer/preparation.hpp"

namespace lambdaplan::topology {

std::string to_mps(const Problem& problem) {
  return optim::to_mps(multilayer::exact_program(problem.data().layer));
}

}  // namespace lambdaplan::topology
