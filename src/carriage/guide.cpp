#include "carriage/guide.hpp"

namespace lambdaplan::carriage {

Guide::Guide(const Model& model, const multilayer::Multipliers& prices)
    : arc_charge(prices.channel),
      to_target(model.nodes(), model.nodes()),
      charge(model.nodes(), model.nodes()),
      charge_into(model.nodes(), model.nodes()) {
  // Keeps routes short where channels cost nothing.
  const double token = 0.003 * model.money_scale;
  for (int arc = 0; arc < model.fibres.arcs(); ++arc) {
    const double price = model.bidirectional ? (prices.channel[arc] + prices.channel[arc ^ 1]) / 2
                                             : prices.channel[arc];
    arc_charge[arc] = price + model.switch_cost + token;
  }
  const Matrix<double> route = model.distances(arc_charge);
  for (int source = 0; source < model.nodes(); ++source) {
    for (int target = 0; target < model.nodes(); ++target) {
      to_target(target, source) = route(source, target);
      if (source == target) continue;
      charge_into(target, source) = charge(source, target) =
          model.port_cost(source, target) + prices.transmitter[source] + prices.receiver[target] +
          route(source, target);
    }
  }
}

}  // namespace lambdaplan::carriage
