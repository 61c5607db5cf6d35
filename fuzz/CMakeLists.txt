# Needs Clang. The library is built with coverage and sanitizers.
target_compile_options(lambdaplan PUBLIC -fsanitize=fuzzer-no-link)
add_library(lambdaplan_fuzzed STATIC targets.cpp ../tests/support/zipped.cpp)
target_link_libraries(lambdaplan_fuzzed PUBLIC lambdaplan lambdaplan_internal lambdaplan::zip)

add_custom_target(fuzzers)
foreach(target json xml gml sndlib csv rwa lists zip sheet xls verify)
  add_executable(fuzz_${target} entry.cpp)
  target_compile_definitions(fuzz_${target} PRIVATE LAMBDAPLAN_FUZZ_TARGET="${target}")
  target_link_libraries(fuzz_${target} PRIVATE lambdaplan_fuzzed -fsanitize=fuzzer)
  add_dependencies(fuzzers fuzz_${target})
endforeach()
