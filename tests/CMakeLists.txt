find_package(GTest REQUIRED)
find_package(rapidcheck REQUIRED)
include(GoogleTest)

add_subdirectory(emulation)

# Test code is slow to optimise and quick to run.
add_compile_options($<$<CONFIG:Release>:-O0>)

file(GLOB kernel_sources CONFIGURE_DEPENDS kernels/*.cpp)
add_executable(kernel_tests ${kernel_sources})
target_link_libraries(kernel_tests PRIVATE lambdaplan_emulation GTest::gmock_main)

file(GLOB other_sources CONFIGURE_DEPENDS */*.cpp)
list(FILTER other_sources EXCLUDE REGEX "/tests/(kernels|emulation)/[^/]*$")
add_executable(lambdaplan_tests ${other_sources})
target_link_libraries(lambdaplan_tests PRIVATE
  lambdaplan lambdaplan_internal lambdaplan_emulation GTest::gmock_main highs::highs rapidcheck)
target_compile_definitions(lambdaplan_tests PRIVATE
  LAMBDAPLAN_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
  LAMBDAPLAN_MPIRUN="$<$<BOOL:${MPI_FOUND}>:${MPIEXEC_EXECUTABLE}>"
  LAMBDAPLAN_COMMAND="$<TARGET_FILE:lambdaplan_command>")
target_precompile_headers(lambdaplan_tests PRIVATE ${LAMBDAPLAN_COMMON_HEADERS} <gmock/gmock.h>)
add_dependencies(lambdaplan_tests lambdaplan_command)

foreach(suite kernel_tests lambdaplan_tests)
  gtest_discover_tests(${suite} NO_PRETTY_VALUES DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
                       PROPERTIES TIMEOUT 600)
endforeach()
