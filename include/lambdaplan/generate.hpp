// Made-up instances and traffic. Both functions throw InputError on bad input.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "lambdaplan/error.hpp"
#include "lambdaplan/instance.hpp"

namespace lambdaplan {

/// `kind` and `settings` are those of the command `generate`. `topology` takes the place of a
/// random fibre network.
Instance generate(std::string_view kind, const Fields& settings, Notes& notes,
                  const std::optional<Instance>& topology = {});

/// Replaces the demands by one for each connected pair of nodes, or for a sample of the pairs.
/// `pattern` is "uniform" or "gravity".
void generate_traffic(Instance& instance, std::string_view pattern, std::uint64_t seed,
                      Notes& notes);

}  // namespace lambdaplan
