#include "models/wireless/coverage.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "base/text.hpp"
#include "schema/models/wireless.hpp"

namespace lambdaplan::wireless {
namespace {

/// The edges of a minimum spanning tree, in the order in which Prim's method adds them.
std::vector<double> spanning_hops(const Data& data, int root) {
  std::vector<std::pair<double, int>> outside;
  for (int node = 0; node < data.nodes(); ++node) {
    if (node != root) outside.emplace_back(data.metres(root, node), node);
  }
  std::vector<double> hops;
  while (!outside.empty()) {
    std::iter_swap(std::ranges::min_element(outside), outside.end() - 1);
    const auto [hop, joined] = outside.back();
    outside.pop_back();
    hops.push_back(hop);
    for (auto& [metres, node] : outside) metres = std::min(metres, data.metres(joined, node));
  }
  return hops;
}

/// Upwards, to two digits.
double round_range(double metres) {
  const double step = std::pow(10, std::floor(std::log10(std::max(10.0, metres))) - 1);
  return step * (std::floor(metres / step) + 1);
}

/// By node: whether a chain of links leads there.
std::vector<bool> reached_from(const Data& data, int source) {
  const auto outgoing = kernels::Adjacency::outgoing(data.graph());
  std::vector<bool> reached(data.nodes());
  reached[source] = true;
  for (std::vector<int> open{source}; !open.empty();) {
    const int node = open.back();
    open.pop_back();
    for (int slot = outgoing.first[node]; slot < outgoing.first[node + 1]; ++slot) {
      const int next = outgoing.neighbour[slot];
      if (!reached[next]) open.push_back(next);
      reached[next] = true;
    }
  }
  return reached;
}

}  // namespace

void warn_of_endless_range(const Data& data, Notes& notes) {
  constexpr int least_nodes = 10;
  const Fields& section = key::wireless.section(data.instance);
  if (data.nodes() < least_nodes || !data.instance.links.empty() ||
      key::range_m.number(section) != unlimited || key::noise_mw.number(section) > 0) {
    return;
  }
  const std::vector<double> hops = spanning_hops(data, data.sources.front());
  const double for_all = round_range(std::ranges::max(hops));
  const double for_most =
      round_range(*std::max_element(hops.begin(), hops.begin() + (9 * std::ssize(hops) + 9) / 10));
  std::string advice = fmt::format("`range_m={:.0f}` connects all nodes", for_all);
  if (for_most < for_all) {
    advice += fmt::format(", and `range_m={:.0f}` with `skip_unreachable` nine in ten", for_most);
  }
  notes.warnings.push_back(
      "with no range and no noise, any two nodes are linked however far apart, so traffic tends to "
      "take one hop, one transmission at a time; " +
      advice);
}

Instance without_unreachable(const Data& data, const std::vector<int>& gateways, Notes& notes) {
  std::map<int, std::vector<bool>> known;
  const auto reaches = [&](int source, int target) -> bool {
    if (!known.contains(source)) known[source] = reached_from(data, source);
    return known[source][target];
  };
  Instance instance = data.instance;
  instance.demands.clear();
  std::vector<std::string> left_out;
  std::size_t moved = 0;
  for (Demand demand : data.instance.demands) {
    if (!gateways.empty() && !reaches(demand.source, demand.target)) {
      demand.source = std::ranges::min(gateways, {}, [&](int gateway) {
        return reaches(gateway, demand.target) ? data.metres(gateway, demand.target) : unlimited;
      });
      moved += reaches(demand.source, demand.target) ? 1 : 0;
    }
    if (reaches(demand.source, demand.target)) {
      instance.demands.push_back(std::move(demand));
    } else {
      left_out.push_back(gateways.empty() ? demand.id : label(instance.nodes[demand.target]));
    }
  }
  if (instance.demands.empty())
    refuse("no chain of links can carry any demand; try a longer `range_m`");
  if (moved > 0) {
    notes.remarks.push_back(
        fmt::format("the nearest gateway does not reach {}, which a farther one serves",
                    counted(moved, "node")));
  }
  if (!left_out.empty()) {
    notes.warnings.push_back(fmt::format(
        "left out {}: {}",
        gateways.empty() ? counted(left_out.size(), "demand") + " that no chain of links can carry"
                         : counted(left_out.size(), "node") + " that no gateway reaches",
        quoted_few(left_out, 10)));
  }
  return instance;
}

}  // namespace lambdaplan::wireless
