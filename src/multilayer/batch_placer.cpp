#include "multilayer/batch_placer.hpp"

#include <algorithm>

#include "schema/setting.hpp"

namespace lambdaplan::multilayer {
namespace {

/// Even a free fibre is worth saving.
constexpr double least_guide = 0.0005;
/// Without a lightpath, the others are worth more than their prices say.
constexpr double least_worth = 0.05;
constexpr int rounds_in_a_search = 256;
constexpr int batch = 32;

std::vector<double> guide_of(const Layer& layer, std::vector<double> prices) {
  for (int arc = 0; arc < layer.fibres.arcs(); ++arc) {
    prices[arc] += layer.channel_cost[arc] / layer.money_scale + least_guide;
  }
  return prices;
}

std::vector<double> costs_of(const Layer& layer) {
  std::vector<double> costs = layer.channel_cost;
  for (double& cost : costs) cost /= layer.money_scale;
  return costs;
}

}  // namespace

BatchPlacer::BatchPlacer(const Layer& layer, const std::vector<double>& arc_prices, int breadth,
                         optim::Monitor& monitor)
    : layer_(layer),
      monitor_(monitor),
      assigner_(layer.fibres, guide_of(layer, arc_prices), costs_of(layer), breadth, monitor),
      gained_(layer.pairs()) {}

Matrix<double> BatchPlacer::charges() {
  Matrix<double> charges(layer_.nodes(), layer_.nodes());
  for (int source = 0; source < layer_.nodes(); ++source) {
    for (int target = 0; target < layer_.nodes(); ++target) {
      const double route = assigner_.route_graphs().distance(source, target) * layer_.money_scale;
      charges(source, target) =
          layer_.fibres.joinable(source, target)
              ? std::min(layer_.money_scale, layer_.port_cost(source, target) + route)
              : layer_.money_scale;
    }
  }
  return charges;
}

bool BatchPlacer::reserve(int source, int target, std::vector<int>& free) {
  monitor_.keep_time();
  const RouteGraph& route_graph = assigner_.route_graphs().between(source, target);
  if (route_graph.steps.empty()) return false;
  std::vector<double> crowding{0};
  crowding.resize(route_graph.stops(), unlimited);
  std::vector<const RouteArc*> entry(route_graph.stops());
  for (const RouteArc& step : route_graph.steps) {
    const double through =
        free[step.arc] > 0 ? crowding[step.from] + 1.0 / free[step.arc] : unlimited;
    if (through >= crowding[step.to]) continue;
    crowding[step.to] = through;
    entry[step.to] = &step;
  }
  for (const RouteArc* step = entry.back(); step != nullptr; step = entry[step->from]) {
    --free[step->arc];
  }
  return entry.back() != nullptr;
}

std::vector<OpticalPath> BatchPlacer::place(const std::vector<OpticalPath>& laid,
                                            const std::vector<int>& pairs,
                                            const std::vector<kernels::PairUse>& bandwidth,
                                            int patience, double until, Random& random) {
  std::vector<float> prices(layer_.pairs());
  for (const kernels::PairUse& use : bandwidth) prices[use.pair] = use.price;
  std::vector<LightpathRequest> requests;
  const auto request = [&](int pair, const OpticalPath& path) {
    const int source = pair / layer_.nodes();
    const int target = pair % layer_.nodes();
    const double surplus = prices[pair] - assigner_.route_graphs().distance(source, target) -
                           layer_.port_cost(source, target) / layer_.money_scale;
    requests.push_back({source, target, static_cast<float>(least_worth + std::max(0.0, surplus)),
                        path, gained_[pair]});
  };
  for (const OpticalPath& path : laid) request(layer_.pair_of(path), path);
  for (const int pair : pairs) request(pair, {});
  if (requests.empty()) return {};

  assigner_.load(requests, layer_.fibres.wavelengths, batch);
  const int rounds = std::min(rounds_in_a_search, 4 * static_cast<int>(requests.size()));
  // However late it is, each new lightpath gets a turn.
  kernels::Assignment::Loss least = assigner_.search(
      1 + 8 * static_cast<int>(pairs.size()) / std::min(layer_.fibres.wavelengths, batch), random);
  for (int futile = 0;
       futile < patience && monitor_.spent() < until && monitor_.next_iteration();) {
    const kernels::Assignment::Loss loss = assigner_.search(rounds, random);
    futile =
        loss.total < least.total - 0.1 * least_worth ? 0 : futile + (loss.waiting == 0 ? 4 : 1);
    least = loss;
  }
  assigner_.read(requests);
  std::vector<OpticalPath> paths;
  for (LightpathRequest& placed : requests) {
    gained_[placed.source * layer_.nodes() + placed.target] = placed.gained;
    if (!placed.path.arcs.empty() && layer_.allows(placed.path.arcs))
      paths.push_back(std::move(placed.path));
  }
  return paths;
}

}  // namespace lambdaplan::multilayer
