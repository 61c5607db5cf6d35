#include "models/provision/exchange.hpp"

namespace lambdaplan::provision {

std::vector<std::pair<int, int>> gateway_pairs(int gateways) {
  std::vector<std::pair<int, int>> pairs;
  for (int first = 0; first < gateways; ++first) {
    for (int second = first + 1; second < gateways; ++second) pairs.emplace_back(first, second);
  }
  return pairs;
}

double Cut::at(const ByPipe& sizes) const {
  double value = constant;
  for (std::size_t pipe = 0; pipe < sizes.size(); ++pipe) {
    if (sizes[pipe] > 0) value += prices[pipe] * sizes[pipe];
  }
  return value;
}

}  // namespace lambdaplan::provision
