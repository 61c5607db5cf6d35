#include "multilayer/layer.hpp"

#include <algorithm>

#include "schema/models/common.hpp"

namespace lambdaplan::multilayer {

Layer::Layer(FibreNetwork network, const Instance& instance, const Fields& section)
    : fibres(std::move(network)),
      least_parallel(nodes(), nodes()),
      most_parallel(nodes(), nodes()) {
  std::vector<double> leaving(nodes());
  std::vector<double> entering(nodes());
  for (int arc = 0; arc < fibres.arcs(); ++arc) {
    leaving[fibres.graph.tail[arc]] += fibres.channels[arc];
    entering[fibres.graph.head[arc]] += fibres.channels[arc];
  }
  for (int node = 0; node < nodes(); ++node) {
    const Fields& own = instance.nodes[node].fields;
    sites.push_back({as_count(std::min(leaving[node], key::transmitters.number(own, section))),
                     as_count(std::min(entering[node], key::receivers.number(own, section)))});
  }
}

double Layer::lightpath_cost(int source, int target, const Arcs& route) const {
  double cost = port_cost(source, target);
  for (const int channel : route) {
    cost += channel_cost[channel < fibres.arcs() ? channel : channel % fibres.arcs()];
  }
  return cost;
}

Matrix<double> pair_volumes(const Layer& layer) {
  Matrix<double> volumes(layer.nodes(), layer.nodes());
  for (const Commodity& commodity : layer.commodities) {
    volumes(commodity.source, commodity.target) += commodity.volume / layer.capacity;
  }
  return volumes;
}

Multipliers::Multipliers(const Layer& layer, int planes)
    : transmitter(layer.nodes()),
      receiver(layer.nodes()),
      channel(static_cast<std::size_t>(planes) * layer.fibres.arcs()),
      bandwidth(layer.periods * layer.nodes(), layer.nodes()),
      intake(layer.periods, layer.nodes()) {}

Proof::Proof(const Layer& layer, int planes)
    : prices(layer, planes),
      sent(layer.nodes()),
      received(layer.nodes()),
      sent_period(layer.nodes()),
      received_period(layer.nodes()) {
  for (const Commodity& commodity : layer.commodities) {
    bound += commodity.volume * commodity.margin(1);
  }
}

std::vector<double> arc_prices(const Layer& layer, const Planes& planes,
                               const std::vector<double>& channel_prices) {
  std::vector<double> prices(layer.fibres.arcs());
  for (std::size_t row = 0; row < planes.channels.size(); ++row) {
    const std::size_t arc = row % prices.size();
    prices[arc] += channel_prices[row] * planes.channels[row] / layer.fibres.channels[arc];
  }
  return prices;
}

}  // namespace lambdaplan::multilayer
