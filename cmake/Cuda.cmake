# Turns CUDA on where nvcc is found, and sets LAMBDAPLAN_HAS_CUDA.
set(LAMBDAPLAN_HAS_CUDA OFF)
if(LAMBDAPLAN_CUDA)
  find_program(LAMBDAPLAN_NVCC nvcc HINTS ENV CUDA_PATH PATHS /usr/local/cuda PATH_SUFFIXES bin)
  if(LAMBDAPLAN_NVCC AND NOT CMAKE_CUDA_COMPILER)
    set(CMAKE_CUDA_COMPILER ${LAMBDAPLAN_NVCC})
  endif()
  if(CMAKE_CUDA_COMPILER)
    set(CMAKE_CUDA_ARCHITECTURES OFF CACHE STRING "OFF is 7.5, 8.x and PTX for anything newer")
    enable_language(CUDA)
    if(NOT CMAKE_CUDA_ARCHITECTURES)
      # All from one PTX, which CMake's own list cannot say: it parses CUB once for each entry.
      add_compile_options(
        "$<$<COMPILE_LANGUAGE:CUDA>:--generate-code=arch=compute_75,code=[sm_75,sm_80,compute_75]>")
    endif()
    set(CMAKE_CUDA_STANDARD 17) # CMake 3.25 cannot ask nvcc for C++20.
    find_package(CUDAToolkit REQUIRED)
    set(LAMBDAPLAN_HAS_CUDA ON)
  endif()
endif()
message(STATUS "CUDA back end: ${LAMBDAPLAN_HAS_CUDA}")
