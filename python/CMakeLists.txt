# The package stands whole in the build folder, for the tests, and is installed from there.
find_package(nanobind CONFIG REQUIRED HINTS ${PROJECT_SOURCE_DIR}/build/python-tools)

set(package ${CMAKE_CURRENT_BINARY_DIR}/lambdaplan)

file(GLOB core_sources CONFIGURE_DEPENDS core/*.cpp)
compile_by_folder(core_sources)
nanobind_add_module(_core NB_SUPPRESS_WARNINGS ${core_sources})
target_link_libraries(_core PRIVATE lambdaplan_cli)
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL)
# auditwheel finds the libraries by this path, and then replaces it.
set_target_properties(_core PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${package}
  INSTALL_RPATH "$ORIGIN;$<TARGET_FILE_DIR:highs::highs>" INSTALL_RPATH_USE_LINK_PATH ON)
# nanobind's own source is not ours to warn of, or to lint.
set_target_properties(nanobind-static PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
target_compile_options(nanobind-static PRIVATE -w)

file(GLOB modules CONFIGURE_DEPENDS lambdaplan/*.py lambdaplan/*.pyi lambdaplan/py.typed)
add_custom_command(OUTPUT ${package}/_models.pyi
  COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${package}
  COMMAND ${CMAKE_COMMAND} -E env PYTHONPATH=${CMAKE_CURRENT_BINARY_DIR}
          ${Python_EXECUTABLE} -B ${CMAKE_CURRENT_SOURCE_DIR}/tools/write_stubs.py ${package}/_models.pyi
  DEPENDS _core ${modules} tools/write_stubs.py)
add_custom_target(python_package ALL DEPENDS ${package}/_models.pyi)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION lambdaplan)
  install(FILES ${package}/_models.pyi DESTINATION lambdaplan)
  install(FILES ${nanobind_DIR}/../LICENSE DESTINATION ${SKBUILD_METADATA_DIR}/licenses RENAME nanobind.txt OPTIONAL)
  install_licences(${SKBUILD_METADATA_DIR}/licenses
    libbz2-1.0 libfreexl1 libminizip1 libpugixml1v5 libssl3 libutf8proc2 libxlsxwriter4 libzip4)
endif()
if(SKBUILD_STATE STREQUAL editable)
  # No wheel is repaired then, and pip deletes the HiGHS that it built with.
  install(IMPORTED_RUNTIME_ARTIFACTS highs::highs DESTINATION lambdaplan)
endif()
