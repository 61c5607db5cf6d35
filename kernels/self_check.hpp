#pragma once

#include <string>

#include "kernels/backend.hpp"

namespace lambdaplan::kernels {

/// Runs each kernel on a small batch, against the CPU back end and, where there is one, a closed
/// form. Returns what went wrong, or nothing.
std::string self_check(const Backend& backend);

}  // namespace lambdaplan::kernels
