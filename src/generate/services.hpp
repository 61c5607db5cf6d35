#pragma once

#include <cstdint>
#include <string_view>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan {

/// As `generate_traffic`, for a model whose demands are two-way services with lightpaths of their
/// own: multiples of 100 Gbit/s, for no more pairs than a full band can serve.
void generate_services(Instance& instance, std::string_view pattern, std::uint64_t seed,
                       Notes& notes);

}  // namespace lambdaplan
