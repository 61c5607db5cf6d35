#pragma once

#include "carriage/solve.hpp"

namespace lambdaplan::multiperiod {

/// The decomposition heuristic of Ricciato et al., Appendix B.
carriage::Method blocks_method(const carriage::Model& model, int block_size);

}  // namespace lambdaplan::multiperiod
