// The back end "auto": it takes a device where that pays, and does without it if it fails.
#pragma once

#include <functional>
#include <string>

#include "kernels/backend.hpp"
#include "lambdaplan/context.hpp"
#include "lambdaplan/plan.hpp"

namespace lambdaplan::optim {

/// Says how long the back end takes for some steps on `work` entries, in seconds.
using Trial = std::function<double(const kernels::Backend& backend, double work, int threads)>;

double time_first_order_steps(const kernels::Backend& backend, double work, int threads);

/// A step on fewer entries is over on the CPU in about the time that a device needs to start one.
constexpr double least_work_for_a_device = 20'000;

/// It is the CPU until `for_work` has chosen.
Backend automatic_backend(std::function<kernels::DeviceProbe()> probe = kernels::gpu::probe,
                          Trial trial = time_first_order_steps,
                          double least_work = least_work_for_a_device);

/// Settles the threads and the back end of one run. `work` is about how many entries one step of
/// its kernels touches. What is settled already stays.
Context for_work(Context context, double work);

/// From now on the back end makes its kernels on the CPU. Returns false if it is not "auto".
bool abandon_device(const kernels::Backend& backend, const std::string& failure);

/// Sets the back end's name, and what "auto" has to say.
void describe_backend(const kernels::Backend& backend, Run& run);

}  // namespace lambdaplan::optim
