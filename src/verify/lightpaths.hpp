// The rules of the optical layer, which several models share.
#pragma once

#include <vector>

#include "lambdaplan/plan.hpp"
#include "verify/audit.hpp"

namespace lambdaplan::checks {

/// Reads the plan's lightpaths. Each must be an unbroken path that visits no node twice, and no
/// wavelength may be occupied or used more often than its link has fibres.
std::vector<Lightpath> check_lightpaths(Audit& audit);

/// Wavelength counts, reach, transmitters and receivers.
void check_equipment(Audit& audit, const std::vector<Lightpath>& lightpaths);

}  // namespace lambdaplan::checks
