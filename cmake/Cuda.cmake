# Turns CUDA on where nvcc is found, and sets LAMBDAPLAN_HAS_CUDA.
set(LAMBDAPLAN_HAS_CUDA OFF)
if(LAMBDAPLAN_CUDA)
  find_program(LAMBDAPLAN_NVCC nvcc HINTS ENV CUDA_PATH PATHS /usr/local/cuda PATH_SUFFIXES bin)
  if(LAMBDAPLAN_NVCC AND NOT CMAKE_CUDA_COMPILER)
    set(CMAKE_CUDA_COMPILER ${LAMBDAPLAN_NVCC})
  endif()
  if(CMAKE_CUDA_COMPILER)
    # Machine code for 7.5 and 8.x, and PTX that the driver compiles for anything newer.
    set(CMAKE_CUDA_ARCHITECTURES 75-real 80 CACHE STRING "")
    enable_language(CUDA)
    set(CMAKE_CUDA_STANDARD 17) # CMake 3.25 cannot ask nvcc for C++20.
    find_package(CUDAToolkit REQUIRED)
    set(LAMBDAPLAN_HAS_CUDA ON)
  endif()
endif()
message(STATUS "CUDA back end: ${LAMBDAPLAN_HAS_CUDA}")
