#include "optim/device_choice.hpp"

#include <boost/algorithm/string/classification.hpp>
#include <boost/algorithm/string/split.hpp>
#include <vector>

namespace lambdaplan::optim {

std::optional<std::string> device_for(int local_rank, const std::optional<std::string>& visible,
                                      int installed) {
  std::vector<std::string> devices;
  if (visible) boost::split(devices, *visible, boost::is_any_of(","));
  for (int device = 0; !visible && device < installed; ++device) {
    devices.push_back(std::to_string(device));
  }
  return devices.size() > 1 ? std::optional(devices[local_rank % devices.size()]) : std::nullopt;
}

}  // namespace lambdaplan::optim
