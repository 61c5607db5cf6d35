# embed_asset(VARIABLE NAME FILE...): appends to VARIABLE a source that defines the report::Asset
# NAME as the files' text, one after the other. A build notices when one of them changes.
function(embed_asset variable name)
  set(text "")
  foreach(file IN LISTS ARGN)
    file(READ ${file} part)
    string(APPEND text "${part}")
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  endforeach()

  # A browser wants the hash in base 64, in which three hexadecimal digits make two letters.
  string(SHA256 digits "${text}")
  set(alphabet ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/)
  set(hash "")
  foreach(start RANGE 0 63 3)
    string(SUBSTRING "${digits}00" ${start} 3 group)
    foreach(shift 6 0)
      math(EXPR index "(0x${group} >> ${shift}) & 63")
      string(SUBSTRING ${alphabet} ${index} 1 letter)
      string(APPEND hash ${letter})
    endforeach()
  endforeach()
  string(SUBSTRING ${hash} 0 43 hash)

  set(source ${CMAKE_CURRENT_BINARY_DIR}/assets/${name}.cpp)
  file(CONFIGURE OUTPUT ${source} @ONLY CONTENT [[
#include "report/assets.hpp"

const lambdaplan::report::Asset lambdaplan::report::@name@{R"asset(@text@)asset", "sha256-@hash@="};
]])
  set_source_files_properties(${source} PROPERTIES COMPILE_OPTIONS -Wno-overlength-strings
                                                   SKIP_PRECOMPILE_HEADERS ON)
  set(${variable} ${${variable}} ${source} PARENT_SCOPE)
endfunction()
