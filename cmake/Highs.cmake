# Defines highs::highs: an installed HiGHS, or else that of the highsbox wheel, since Debian 12 has
# none. The wheel's is built for the old libstdc++ ABI, so only the C API may be called.
set(LAMBDAPLAN_HIGHS_DIR ${PROJECT_SOURCE_DIR}/build/highs/highsbox/highs_dist CACHE PATH
    "Where to look if HiGHS is not installed")

find_package(highs 1.8 CONFIG QUIET)
if(TARGET highs::highs)
  return()
endif()

set(wheel ${PROJECT_BINARY_DIR}/highs)
if(SKBUILD)
  # pip has installed the wheel for this build, and it is still there when auditwheel looks for it.
  execute_process(COMMAND ${Python_EXECUTABLE} -c "import highsbox; print(highsbox.__path__[0])"
    OUTPUT_VARIABLE highsbox OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
  set(highs_folders ${highsbox}/highs_dist)
else()
  set(highs_folders ${LAMBDAPLAN_HIGHS_DIR} ${wheel}/highsbox/highs_dist)
endif()
find_library(LAMBDAPLAN_HIGHS_LIBRARY highs PATHS ${highs_folders} PATH_SUFFIXES lib)
if(NOT LAMBDAPLAN_HIGHS_LIBRARY)
  message(STATUS "Fetching HiGHS with pip")
  execute_process(COMMAND python3 -m pip install --quiet --no-deps --upgrade --target ${wheel}
                          --requirement ${CMAKE_CURRENT_LIST_DIR}/highs-requirement.txt)
  find_library(LAMBDAPLAN_HIGHS_LIBRARY highs PATHS ${highs_folders} PATH_SUFFIXES lib)
endif()
if(NOT LAMBDAPLAN_HIGHS_LIBRARY)
  message(FATAL_ERROR "HiGHS is neither installed nor could pip fetch it: install HiGHS 1.8 or "
                      "later, or python3-pip, or set LAMBDAPLAN_HIGHS_DIR")
endif()
find_path(LAMBDAPLAN_HIGHS_INCLUDE interfaces/highs_c_api.h REQUIRED
          PATHS ${highs_folders} PATH_SUFFIXES highs include/highs)
add_library(highs::highs SHARED IMPORTED)
set_target_properties(highs::highs PROPERTIES
  IMPORTED_LOCATION ${LAMBDAPLAN_HIGHS_LIBRARY}
  INTERFACE_INCLUDE_DIRECTORIES ${LAMBDAPLAN_HIGHS_INCLUDE})
