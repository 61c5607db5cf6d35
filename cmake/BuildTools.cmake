# Uses ccache and mold where they are found, unless a launcher or a linker has been chosen.
include(CheckLinkerFlag)

find_program(LAMBDAPLAN_CCACHE ccache)
if(LAMBDAPLAN_CCACHE)
  # Depend mode spares a miss the extra preprocessing. Precompiled headers need the sloppiness.
  foreach(language CXX CUDA)
    if(NOT DEFINED CMAKE_${language}_COMPILER_LAUNCHER)
      set(CMAKE_${language}_COMPILER_LAUNCHER
          env CCACHE_DEPEND=1 CCACHE_SLOPPINESS=pch_defines,time_macros ${LAMBDAPLAN_CCACHE})
    endif()
  endforeach()
endif()

if(NOT CMAKE_EXE_LINKER_FLAGS MATCHES -fuse-ld)
  check_linker_flag(CXX -fuse-ld=mold LAMBDAPLAN_MOLD)
  if(LAMBDAPLAN_MOLD)
    add_link_options($<$<LINK_LANGUAGE:CXX>:-fuse-ld=mold>)
  endif()
endif()
