#include "multilayer/assigner.hpp"

#include <algorithm>

#include "kernels/backend.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::multilayer {
namespace {

/// Even a free fibre is worth saving.
constexpr double least_guide = 0.0005;
/// Without a lightpath, the others are worth more than their prices say.
constexpr double least_worth = 0.05;
constexpr int rounds_in_a_search = 256;

std::vector<double> guide_of(const Layer& layer, std::vector<double> prices) {
  for (int arc = 0; arc < layer.fibres.arcs(); ++arc) {
    prices[arc] += layer.channel_cost[arc] / layer.money_scale + least_guide;
  }
  return prices;
}

kernels::PathTable flattened(const std::vector<OpticalPath>& laid,
                             const kernels::Requests& requests) {
  kernels::PathTable flat;
  for (const OpticalPath& path : laid) {
    flat.stride = std::max(flat.stride, static_cast<int>(path.arcs.size()));
    flat.places.push_back({path.wavelength, static_cast<int>(path.arcs.size())});
  }
  for (const kernels::RouteArc& step : requests.steps) {
    flat.stride = std::max(flat.stride, step.to);
  }
  flat.places.resize(requests.lightpaths.size());
  flat.arcs.resize(flat.places.size() * flat.stride);
  for (int index = 0; index < std::ssize(laid); ++index) {
    std::ranges::copy(laid[index].arcs, &flat.arcs[index * flat.stride]);
  }
  return flat;
}

std::vector<OpticalPath> paths_of(const kernels::PathTable& flat) {
  std::vector<OpticalPath> paths;
  for (int index = 0; index < std::ssize(flat.places); ++index) {
    const auto [wavelength, hops] = flat.places[index];
    const int* const arcs = &flat.arcs[index * flat.stride];
    if (hops > 0) paths.push_back({Arcs(arcs, arcs + hops), wavelength});
  }
  return paths;
}

}  // namespace

Assigner::Assigner(const Layer& layer, const std::vector<double>& arc_prices, int breadth,
                   optim::Monitor& monitor)
    : layer_(layer),
      monitor_(monitor),
      guide_(guide_of(layer, arc_prices)),
      route_graphs_(layer.fibres, guide_, breadth),
      gained_(layer.pairs()),
      kernel_(monitor.backend().assignment(monitor.workers())) {
  const FibreNetwork& fibres = layer.fibres;
  requests_.wavelengths = fibres.wavelengths;
  for (int arc = 0; arc < fibres.arcs(); ++arc) {
    for (int wavelength = 0; wavelength < fibres.wavelengths; ++wavelength) {
      requests_.usable.push_back(fibres.usable.test(arc, wavelength) ? 1 : 0);
    }
    requests_.guide.push_back(static_cast<float>(guide_[arc]));
    requests_.cost.push_back(static_cast<float>(layer.channel_cost[arc] / layer.money_scale));
  }
}

Matrix<double> Assigner::charges() const {
  Matrix<double> charges(layer_.nodes(), layer_.nodes());
  for (int source = 0; source < layer_.nodes(); ++source) {
    for (int target = 0; target < layer_.nodes(); ++target) {
      const double route = route_graphs_.distance(source, target) * layer_.money_scale;
      charges(source, target) =
          layer_.fibres.joinable(source, target)
              ? std::min(layer_.money_scale, layer_.port_cost(source, target) + route)
              : layer_.money_scale;
    }
  }
  return charges;
}

bool Assigner::reserve(int source, int target, std::vector<int>& free) {
  const RouteGraph& route_graph = route_graphs_.between(source, target);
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

bool Assigner::request(int pair, float price) {
  const int source = pair / layer_.nodes();
  const int target = pair % layer_.nodes();
  const RouteGraph& route_graph = route_graphs_.between(source, target);
  if (route_graph.steps.empty()) return false;
  const double length = FibreNetwork::total(guide_, route_graph.cheapest);
  const double surplus = price - length - layer_.port_cost(source, target) / layer_.money_scale;
  requests_.lightpaths.push_back(
      {static_cast<int>(requests_.steps.size()), static_cast<int>(route_graph.steps.size()),
       static_cast<float>(length), static_cast<float>(least_worth + std::max(0.0, surplus))});
  requested_.push_back(pair);
  requests_.steps.insert(requests_.steps.end(), route_graph.steps.begin(), route_graph.steps.end());
  return true;
}

std::vector<OpticalPath> Assigner::assign(const std::vector<OpticalPath>& laid,
                                          const std::vector<int>& pairs,
                                          const std::vector<kernels::PairUse>& bandwidth,
                                          int patience, double until, Random& random) {
  std::vector<float> prices(layer_.pairs());
  for (const kernels::PairUse& use : bandwidth) prices[use.pair] = use.price;
  requested_.clear();
  requests_.steps.clear();
  requests_.lightpaths.clear();
  std::vector<OpticalPath> kept;
  for (const OpticalPath& path : laid) {
    if (request(layer_.pair_of(path), prices[layer_.pair_of(path)])) kept.push_back(path);
  }
  for (const int pair : pairs) request(pair, prices[pair]);
  if (requests_.lightpaths.empty()) return {};

  kernels::PathTable start = flattened(kept, requests_);
  for (const int pair : requested_) start.gained.push_back(gained_[pair]);
  monitor_.in_kernel([&] { kernel_->load(requests_, start); });
  const int rounds = std::min(rounds_in_a_search, 4 * static_cast<int>(start.places.size()));
  const auto search = [&](int count) {
    const auto seed = static_cast<std::uint32_t>(random.bits());
    return monitor_.in_kernel([&] { return kernel_->search(count, seed); });
  };
  // However late it is, each new lightpath gets a turn.
  const int batch = std::min(requests_.wavelengths, kernels::Assignment::batch_size);
  kernels::Assignment::Loss least = search(1 + 8 * static_cast<int>(pairs.size()) / batch);
  for (int futile = 0;
       futile < patience && monitor_.spent() < until && monitor_.next_iteration();) {
    const kernels::Assignment::Loss loss = search(rounds);
    futile =
        loss.total < least.total - 0.1 * least_worth ? 0 : futile + (loss.waiting == 0 ? 4 : 1);
    least = loss;
  }
  const kernels::PathTable found = kernel_->paths();
  for (std::size_t index = 0; index < requested_.size(); ++index)
    gained_[requested_[index]] = found.gained[index];
  return paths_of(found);
}

}  // namespace lambdaplan::multilayer
