# Options for every target of this project.
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_COMPILE_WARNING_AS_ERROR ${LAMBDAPLAN_WERROR})
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

set(warnings -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
             -Wno-missing-field-initializers)
if(CMAKE_CXX_COMPILER_ID STREQUAL GNU)
  # GCC 12 raises these falsely inside std::string and Boost's small_vector.
  list(APPEND warnings -Wno-restrict -Wno-stringop-overread)
else()
  # Clang raises this inside the stable_sort of libstdc++ 12.
  list(APPEND warnings -Wno-deprecated-declarations)
endif()
# No fused multiply-add: the back ends must round alike to agree bit for bit.
add_compile_options("$<$<COMPILE_LANGUAGE:CXX>:${warnings};-ffp-contract=off>"
                    "$<$<COMPILE_LANGUAGE:CUDA>:-Xcompiler=-Wall,-Wextra;--fmad=false>")

# Highway code here keeps vectors in arrays, which needs vectors of a known size.
add_compile_definitions(
  "$<$<COMPILE_LANGUAGE:CXX>:HWY_DISABLED_TARGETS=(HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128|HWY_RVV|HWY_SSSE3)>")

# Parsing these would be half of the build time, so the larger targets precompile them.
set(LAMBDAPLAN_COMMON_HEADERS
    <algorithm> <atomic> <chrono> <cmath> <deque> <filesystem> <functional> <map> <memory> <numeric>
    <optional> <set> <span> <string> <unordered_map> <variant> <vector>
    <fmt/core.h>)

if(LAMBDAPLAN_SANITIZE)
  add_compile_options(-fsanitize=${LAMBDAPLAN_SANITIZE} -fno-sanitize-recover=all)
  add_link_options(-fsanitize=${LAMBDAPLAN_SANITIZE})
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
endif()

# Each folder of a target becomes one unit, so that its templates are instantiated once. The names
# that are local to a file must therefore differ within a folder.
function(compile_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(GET source PARENT_PATH folder)
    cmake_path(GET folder FILENAME name)
    set_property(SOURCE ${source} PROPERTY UNITY_GROUP ${name})
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ${LAMBDAPLAN_UNITY} UNITY_BUILD_MODE GROUP)
endfunction()
