#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan::io {

/// Makes one period of the demands that `read` finds in each file.
std::vector<Demand> as_periods(
    const std::vector<std::filesystem::path>& files,
    const std::function<std::vector<Demand>(const std::filesystem::path&)>& read, Notes& notes);

}  // namespace lambdaplan::io
