// The multipliers behind a bound, in the form that a plan saves and `verify` reads.
#pragma once

#include "models/groom/data.hpp"

namespace lambdaplan::groom {

Fields certificate_of(const Data& data, const Planes& planes, const multilayer::Proof& proof);

}  // namespace lambdaplan::groom
