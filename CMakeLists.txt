cmake_minimum_required(VERSION 3.25)
project(lambdaplan VERSION 0.1.0 DESCRIPTION "Offline network planning with proven gaps"
        LANGUAGES CXX)

option(LAMBDAPLAN_CUDA "Build the CUDA back end if nvcc is found" ON)
option(LAMBDAPLAN_TESTS "Build the tests" ${PROJECT_IS_TOP_LEVEL})
option(LAMBDAPLAN_BENCHMARKS "Build the kernel benchmarks" ${PROJECT_IS_TOP_LEVEL})
option(LAMBDAPLAN_WERROR "Treat compiler warnings as errors" OFF)
set(LAMBDAPLAN_SANITIZE "" CACHE STRING "A value for -fsanitize=")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(Cuda)
include(CompileOptions)
include(Highs)

find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(OpenMP REQUIRED COMPONENTS CXX)

add_subdirectory(kernels)
add_subdirectory(src)

if(LAMBDAPLAN_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(LAMBDAPLAN_BENCHMARKS)
  add_subdirectory(bench)
endif()
