# Defines highs::highs: an installed HiGHS, or else the one that scripts/setup.sh unpacks. The
# latter is built for the old libstdc++ ABI, so only the C API may be called.
set(LAMBDAPLAN_HIGHS_DIR ${PROJECT_SOURCE_DIR}/build/highs/highsbox/highs_dist CACHE PATH
    "Where to look if HiGHS is not installed")

find_package(highs 1.8 CONFIG QUIET)
if(NOT TARGET highs::highs)
  find_library(LAMBDAPLAN_HIGHS_LIBRARY highs REQUIRED PATHS ${LAMBDAPLAN_HIGHS_DIR}/lib)
  find_path(LAMBDAPLAN_HIGHS_INCLUDE interfaces/highs_c_api.h REQUIRED
            PATHS ${LAMBDAPLAN_HIGHS_DIR}/include PATH_SUFFIXES highs)
  add_library(highs::highs SHARED IMPORTED)
  set_target_properties(highs::highs PROPERTIES
    IMPORTED_LOCATION ${LAMBDAPLAN_HIGHS_LIBRARY}
    INTERFACE_INCLUDE_DIRECTORIES ${LAMBDAPLAN_HIGHS_INCLUDE})
endif()
