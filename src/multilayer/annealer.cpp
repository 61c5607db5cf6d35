#include "multilayer/annealer.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/backend.hpp"

namespace lambdaplan::multilayer {
namespace {

/// In the money scale, for flows of a whole lightpath. Smaller flows have less at stake and more
/// ways to go, so they get less in proportion to their size to the power 1.5.
constexpr double first_temperature = 0.22;
constexpr double last_temperature = 0.1;
/// At first a flow pays about its share of a lightpath, and at last nearly all if it is alone.
constexpr double first_softness = 4;
constexpr double last_softness = 0.04;
constexpr double moves_in_a_call = 20'000;

kernels::FlowNetwork flow_network(const Layer& layer, const Matrix<double>& charges, int lit) {
  const auto scaled = [&](double money) { return static_cast<float>(money / layer.money_scale); };
  // No node needs more ports than there are flows.
  const int most_ports = lit + static_cast<int>(layer.commodities.size());
  kernels::FlowNetwork network{layer.periods, {}, {}, {}, {}};
  for (const Site& site : layer.sites) {
    network.sites.push_back({std::min(site.transmitters, most_ports),
                             std::min(site.receivers, most_ports), INFINITY, INFINITY, 0});
  }
  for (const Intake& intake : layer.intakes) {
    kernels::FlowNetwork::Site& site = network.sites[intake.node];
    site.most_intake = static_cast<float>(intake.most / layer.capacity);
    site.free_intake = static_cast<float>(intake.free / layer.capacity);
    site.excess_cost = scaled(intake.excess_cost * layer.capacity);
  }
  for (int pair = 0; pair < layer.pairs(); ++pair) {
    network.charge.push_back(layer.most_parallel.cells()[pair] > 0 ? scaled(charges.cells()[pair])
                                                                   : INFINITY);
  }
  for (int index = 0; index < std::ssize(layer.commodities); ++index) {
    const Commodity& flow = layer.commodities[index];
    network.hop_cost.push_back(scaled(flow.grooming_cost * flow.volume));
    for (int period = 0; period < layer.periods; ++period) {
      network.load.push_back(
          std::min(1.0, flow.volume * layer.profile(index, period) / layer.capacity));
    }
  }
  return network;
}

}  // namespace

kernels::FlowPlan anneal_flows(const Layer& layer, const Matrix<double>& charges,
                               const kernels::FlowPlan& start, double sweeps, double until,
                               Random& random, optim::Monitor& monitor) {
  const kernels::FlowNetwork network =
      flow_network(layer, charges, static_cast<int>(start.pair.size()));
  const auto kernel = monitor.backend().annealing(monitor.workers());
  monitor.in_kernel([&] { kernel->load(network, start); });
  const double size = std::reduce(network.load.begin(), network.load.end()) /
                      static_cast<double>(network.load.size());
  const int in_a_call = static_cast<int>(
      std::clamp(moves_in_a_call / static_cast<double>(start.hops.size()), 2.0, 50.0));
  const auto sweep = [&](double temperature, double softness) {
    const kernels::Annealing::Heat heat{static_cast<float>(temperature * std::pow(size, 1.5)),
                                        static_cast<float>(softness)};
    monitor.in_kernel(
        [&] { kernel->sweep(in_a_call, heat, static_cast<std::uint32_t>(random.bits())); });
  };
  const double began = monitor.spent();
  double progress = 0;
  for (int done = 0; progress < 1 && monitor.next_iteration(); done += in_a_call) {
    sweep(first_temperature * std::pow(last_temperature / first_temperature, progress),
          first_softness * std::pow(last_softness / first_softness, progress));
    progress = std::max(done / sweeps, (monitor.spent() - began) / (until - began));
  }
  sweep(last_temperature / 4, 0);
  sweep(0, 0);
  return monitor.in_kernel([&] { return kernel->plan(); });
}

}  // namespace lambdaplan::multilayer
