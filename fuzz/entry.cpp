// libFuzzer's way in. The build makes one program for each target.
#include <cstdint>

#include "fuzz/targets.hpp"

#ifndef LAMBDAPLAN_FUZZ_TARGET
#define LAMBDAPLAN_FUZZ_TARGET "verify"
#endif

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  lambdaplan::fuzz::run(LAMBDAPLAN_FUZZ_TARGET, {reinterpret_cast<const char*>(data), size});
  return 0;
}
