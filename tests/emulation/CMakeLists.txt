# The CUDA sources, compiled by the host compiler against Thrust's C++ system.
find_path(LAMBDAPLAN_THRUST_DIR thrust/device_vector.h REQUIRED
          HINTS ${CUDAToolkit_INCLUDE_DIRS} PATH_SUFFIXES cccl)

set_source_files_properties(${LAMBDAPLAN_CUDA_SOURCES} PROPERTIES LANGUAGE CXX)
add_library(lambdaplan_emulation STATIC runtime.cpp ${LAMBDAPLAN_CUDA_SOURCES})
target_include_directories(lambdaplan_emulation BEFORE PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(lambdaplan_emulation SYSTEM PRIVATE ${LAMBDAPLAN_THRUST_DIR})
# Namespaces of its own let this copy share a program with the real back end.
target_compile_definitions(lambdaplan_emulation PRIVATE
  LAMBDAPLAN_FOR_CUDA
  gpu=emulated_gpu
  THRUST_WRAPPED_NAMESPACE=emulated
  THRUST_DEVICE_SYSTEM=THRUST_DEVICE_SYSTEM_CPP)
target_link_libraries(lambdaplan_emulation PUBLIC lambdaplan_kernels)
