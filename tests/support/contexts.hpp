#pragma once

#include "lambdaplan/context.hpp"

namespace lambdaplan::test {

/// A repeatable run on two threads, which the clock does not end.
inline Context for_iterations(std::int64_t iterations, Backend backend = open_backend("cpu")) {
  return {.backend = std::move(backend),
          .stop = {.time_limit = 1e6, .iterations = iterations},
          .threads = 2};
}

}  // namespace lambdaplan::test
