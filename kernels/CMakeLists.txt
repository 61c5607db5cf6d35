add_library(lambdaplan_kernels STATIC
  parallel.cpp
  self_check.cpp
  shortest_paths.cpp
  cpu/backend.cpp
  cpu/corridor_sweep.cpp
  cpu/shortest_paths.cpp
  cpu/tree_block.cpp)
target_include_directories(lambdaplan_kernels PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(lambdaplan_kernels PRIVATE Boost::headers hwy::hwy OpenMP::OpenMP_CXX)

target_compile_options(lambdaplan_kernels PRIVATE $<$<AND:$<CONFIG:Release>,$<COMPILE_LANGUAGE:CXX>>:-O3>)

# The tests compile the same list for the host.
set(cuda_sources cuda/backend.cu cuda/shortest_paths.cu)
list(TRANSFORM cuda_sources PREPEND ${CMAKE_CURRENT_SOURCE_DIR}/)
set(LAMBDAPLAN_CUDA_SOURCES ${cuda_sources} PARENT_SCOPE)

if(LAMBDAPLAN_HAS_CUDA)
  target_sources(lambdaplan_kernels PRIVATE ${cuda_sources})
  target_link_libraries(lambdaplan_kernels PRIVATE CUDA::cudart_static)
else()
  target_sources(lambdaplan_kernels PRIVATE cuda/absent.cpp)
endif()
