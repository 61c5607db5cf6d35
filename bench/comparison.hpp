// Kernel benchmarks come in groups: a baseline, then the kernel on each back end present.
#pragma once

#include <benchmark/benchmark.h>

#include <functional>
#include <memory>
#include <string>

#include "kernels/backend.hpp"

namespace lambdaplan::bench {

struct Contender {
  std::string name;
  std::shared_ptr<const kernels::Backend> backend;
  int threads;
};

void compare(const std::string& group, const std::string& baseline_name,
             const std::function<void(benchmark::State&)>& baseline,
             const std::function<void(benchmark::State&, const Contender&)>& kernel);

void add_shortest_path_benchmarks();
void add_interference_benchmarks();
void add_convex_sweep_benchmarks();
void add_sparse_product_benchmarks();
void add_lightpath_engine_benchmarks();

}  // namespace lambdaplan::bench
