#include "base/text.hpp"
#include "kernels/backend.hpp"
#include "lambdaplan/context.hpp"

namespace lambdaplan {

Backend open_backend(std::string_view name) {
  if (name == "cpu") return kernels::cpu_backend();
  if (name != "cuda" && name != "auto") refuse("unknown back end {}", quote(name));
  const kernels::DeviceProbe device = kernels::gpu::probe();
  if (device.backend) return device.backend;
  if (name == "auto") return kernels::cpu_backend();
  refuse("the cuda back end is not available: {}", device.failure);
}

}  // namespace lambdaplan
