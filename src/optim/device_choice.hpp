// Spreads the processes of one machine over its GPUs.
#pragma once

#include <optional>
#include <string>

namespace lambdaplan::optim {

/// What CUDA_VISIBLE_DEVICES must become for the process of that rank on its machine. `visible` is
/// its value now, if it has one. Nothing if there is no choice to make.
std::optional<std::string> device_for(int local_rank, const std::optional<std::string>& visible,
                                      int installed);

}  // namespace lambdaplan::optim
