#include "groom/hubs.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "network/setting.hpp"

namespace lambdaplan::groom {
namespace {

/// Each next hub is where the most traffic is furthest from one. Returns each node's hub.
std::vector<int> nearest_hubs(const Data& data, const Guide& guide,
                              const std::vector<double>& volumes, int hubs) {
  std::vector<int> hub_of(data.nodes());
  std::iota(hub_of.begin(), hub_of.end(), 0);
  std::vector<double> distances(data.nodes(), unlimited);
  const auto need = [&](int node) {
    const double ports = std::min(data.sites[node].transmitters, data.sites[node].receivers);
    return data.sites[node].grooms ? std::min(ports, 2.0 * hubs) * volumes[node] *
                                         std::min(distances[node], limits::magnitude)
                                   : 0;
  };
  const std::vector<int> nodes = hub_of;
  for (int count = 0; count < hubs; ++count) {
    const int hub = std::ranges::max(nodes, {}, need);
    if (need(hub) == 0) break;
    for (const int node : nodes) {
      const double distance = node == hub ? 0 : guide.unit_charge(node, hub);
      if (distance >= distances[node]) continue;
      distances[node] = distance;
      hub_of[node] = hub;
    }
  }
  return hub_of;
}

}  // namespace

Matrix<double> lightpaths_over_hubs(const Data& data, const Guide& guide) {
  std::vector<double> volumes(data.nodes());
  for (const Commodity& commodity : data.commodities) {
    for (const int end : {commodity.source, commodity.target}) {
      volumes[end] += commodity.volume / data.capacity / 2;
    }
  }
  // So many that the traffic between two of them fills about two lightpaths.
  const double hubs = std::sqrt(std::reduce(volumes.begin(), volumes.end()) / 2);
  const std::vector<int> hub_of = nearest_hubs(
      data, guide, volumes, static_cast<int>(std::clamp<double>(hubs, 1, data.nodes())));
  Matrix<double> wanted(data.nodes(), data.nodes());
  for (const Commodity& commodity : data.commodities) {
    const std::array stops{commodity.source, hub_of[commodity.source], hub_of[commodity.target],
                           commodity.target};
    for (std::size_t hop = 1; hop < stops.size(); ++hop) {
      if (stops.at(hop - 1) != stops.at(hop)) {
        wanted(stops.at(hop - 1), stops.at(hop)) += commodity.volume / data.capacity;
      }
    }
  }
  for (double& count : wanted.cells()) count += count > 0 ? 0.25 : 0;
  return wanted;
}

}  // namespace lambdaplan::groom
