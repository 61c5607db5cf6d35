# The C libraries for workbooks, archives and Unicode. Debian has no usable CMake package for any of
# them. The installed package includes this file too, since the library is static.
set(LAMBDAPLAN_FILE_LIBRARIES)
foreach(name freexl utf8proc xlsxwriter zip)
  find_library(LAMBDAPLAN_${name}_LIBRARY ${name} REQUIRED)
  find_path(LAMBDAPLAN_${name}_HEADERS ${name}.h REQUIRED)
  if(NOT TARGET lambdaplan::${name})
    add_library(lambdaplan::${name} UNKNOWN IMPORTED)
    set_target_properties(lambdaplan::${name} PROPERTIES
      IMPORTED_LOCATION ${LAMBDAPLAN_${name}_LIBRARY}
      INTERFACE_INCLUDE_DIRECTORIES ${LAMBDAPLAN_${name}_HEADERS})
  endif()
  list(APPEND LAMBDAPLAN_FILE_LIBRARIES lambdaplan::${name})
endforeach()
