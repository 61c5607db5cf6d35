find_package(benchmark REQUIRED)

add_executable(kernel_bench main.cpp shortest_paths.cpp)
target_link_libraries(kernel_bench PRIVATE
  lambdaplan_kernels benchmark::benchmark Boost::headers fmt::fmt)
