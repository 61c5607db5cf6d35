#include "models/groom/certificate.hpp"

#include <algorithm>
#include <array>

#include "schema/setting.hpp"

namespace lambdaplan::groom {
namespace {

/// A route takes the cheapest of a link's fibres, so that one's price can stand for all.
List plane_prices(const Data& data, const std::vector<double>& channel, int plane) {
  std::vector<std::array<double, 2>> least(data.instance.links.size(), {unlimited, unlimited});
  for (int arc = 0; arc < data.fibres.arcs(); ++arc) {
    double& price = least[data.fibres.link[arc]].at(data.fibres.direction[arc]);
    price = std::min(price, channel[plane * data.fibres.arcs() + arc]);
  }
  const auto stated = [](double price) { return price == unlimited ? 0 : price; };
  List links;
  for (std::size_t link = 0; link < least.size(); ++link) {
    links.emplace_back(Fields{{"id", data.instance.links[link].id},
                              {"forward", stated(least[link][0])},
                              {"backward", stated(least[link][1])}});
  }
  return links;
}

List priced_pairs(const Data& data, const std::vector<multilayer::PairPrice>& prices) {
  List pairs;
  for (const auto [pair, price] : prices) {
    pairs.emplace_back(Fields{{"source", data.instance.nodes[pair / data.nodes()].id},
                              {"target", data.instance.nodes[pair % data.nodes()].id},
                              {"price", price}});
  }
  return pairs;
}

List demands_of(const Data& data, const std::vector<int>& commodities) {
  List demands;
  for (const int index : commodities) {
    const Commodity& commodity = data.commodities[index];
    for (int flows = commodity.first_flows; flows < commodity.end_flows; ++flows) {
      demands.emplace_back(data.instance.demands[data.flows[flows].demand].id);
    }
  }
  return demands;
}

}  // namespace

Fields certificate_of(const Data& data, const Planes& planes, const multilayer::Proof& proof) {
  List nodes;
  for (int node = 0; node < data.nodes(); ++node) {
    nodes.emplace_back(Fields{{"id", data.instance.nodes[node].id},
                              {"transmitter", proof.prices.transmitter[node]},
                              {"receiver", proof.prices.receiver[node]},
                              {"sent", proof.sent[node]},
                              {"received", proof.received[node]}});
  }
  List by_plane;
  for (int plane = 0; plane < planes.count; ++plane) {
    by_plane.emplace_back(Fields{{"links", plane_prices(data, proof.prices.channel, plane)}});
  }
  List fans;
  for (const multilayer::Proof::Fan& fan : proof.fans) {
    fans.emplace_back(Fields{{"demands", demands_of(data, fan.commodities)},
                             {"pairs", priced_pairs(data, fan.links)}});
  }
  return {{"bound", proof.bound},
          {"nodes", std::move(nodes)},
          {"plane_of_wavelength", List(planes.of_wavelength.begin(), planes.of_wavelength.end())},
          {"planes", std::move(by_plane)},
          {"parallel", priced_pairs(data, proof.parallel)},
          {"fans", std::move(fans)}};
}

}  // namespace lambdaplan::groom
