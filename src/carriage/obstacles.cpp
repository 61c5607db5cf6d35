#include "carriage/obstacles.hpp"

#include <algorithm>
#include <cmath>

#include "base/text.hpp"
#include "graph/distances.hpp"
#include "multilayer/relaxation.hpp"

namespace lambdaplan::carriage {
namespace {

using Obstacle = std::optional<std::string>;

constexpr double rounding = 1 + 1e-9;

std::string node_name(const Model& model, int node) {
  return quote(model.instance->nodes[node].id);
}
std::string link_name(const Model& model, int arc) {
  return quote(model.instance->links[model.fibres.link[arc]].id);
}

Obstacle oversized_demand(const Model& model) {
  for (const int demand : model.active) {
    const Traffic& traffic = model.traffic[demand];
    const std::string id = quote(model.instance->demands[demand].id);
    if (!model.pools && traffic.peak > model.capacity * rounding) {
      return fmt::format(
          "demand {} reaches {}, but a lightpath carries {}; `split` lets it take several", id,
          traffic.peak, model.capacity);
    }
    for (const int end : {traffic.source, traffic.target}) {
      if (!model.ends[end]) {
        return fmt::format("demand {} starts or ends at node {}, which is only a switch", id,
                           node_name(model, end));
      }
    }
  }
  return std::nullopt;
}

Obstacle unjoined_demand(const Model& model) {
  kernels::Digraph lightpaths{model.nodes(), {}, {}};
  for (int pair = 0; pair < model.pairs(); ++pair) {
    if (model.most_parallel.cells()[pair] > 0) {
      lightpaths.add_arc(pair / model.nodes(), pair % model.nodes());
    }
  }
  std::optional<Matrix<double>> hops;
  for (const int demand : model.active) {
    const auto [source, target, mean, peak] = model.traffic[demand];
    if (model.most_parallel(source, target) > 0) continue;
    if (!hops) hops = all_distances(lightpaths, std::vector<double>(lightpaths.arcs(), 1));
    if ((*hops)(source, target) != unlimited) continue;
    return fmt::format("no chain of lightpaths can carry demand {} from {} to {}",
                       quote(model.instance->demands[demand].id), node_name(model, source),
                       node_name(model, target));
  }
  return std::nullopt;
}

/// One direction of a node: what leaves it, or what arrives.
struct Side {
  int Traffic::*end;
  int multilayer::Site::*ports;
  std::vector<int> kernels::Digraph::*arc_end;
  const char* port;
  const char* verb;
};

constexpr std::array sides{Side{&Traffic::source, &multilayer::Site::transmitters,
                                &kernels::Digraph::tail, "transmitter", "sends"},
                           Side{&Traffic::target, &multilayer::Site::receivers,
                                &kernels::Digraph::head, "receiver", "receives"}};

/// By node and period.
Matrix<double> own_traffic(const Model& model, const Side& side,
                           double (*measure)(const Model&, double load)) {
  Matrix<double> sums(model.nodes(), model.periods);
  for (const int demand : model.active) {
    for (int period = 0; period < model.periods; ++period) {
      sums(model.traffic[demand].*side.end, period) += measure(model, model.loads(demand, period));
    }
  }
  return sums;
}

double as_is(const Model& /*model*/, double load) { return load; }
double needs_its_own(const Model& model, double load) {
  return !model.pools && 2 * load > model.capacity * rounding ? 1 : 0;
}

Obstacle too_few_ports(const Model& model, const Side& side) {
  const Matrix<double> volumes = own_traffic(model, side, as_is);
  const Matrix<double> large = own_traffic(model, side, needs_its_own);
  std::vector<double> channels(model.nodes());
  std::vector<double> links(model.nodes());
  for (int arc = 0; arc < model.fibres.arcs(); ++arc) {
    channels[(model.fibres.graph.*side.arc_end)[arc]] += model.fibres.channels[arc];
    ++links[(model.fibres.graph.*side.arc_end)[arc]];
  }
  for (int node = 0; node < model.nodes(); ++node) {
    const int ports = model.sites[node].*side.ports;
    const double volume = std::ranges::max(volumes.row(node));
    const double needed =
        std::max(std::ceil(volume / model.capacity / rounding), std::ranges::max(large.row(node)));
    if (needed > ports) {
      return fmt::format(
          "node {} {} {:.7g} of its own, which needs {}, but {}", node_name(model, node), side.verb,
          volume,
          counted(static_cast<std::size_t>(needed),
                  ports < channels[node] ? side.port : "lightpath"),
          fmt::format(fmt::runtime(ports < channels[node] ? "it has {}"
                                                          : "its fibres have wavelengths for {}"),
                      ports));
    }
    if (model.embeds && links[node] > ports) {
      return fmt::format("node {} needs {} to embed its links, but it has {}",
                         node_name(model, node),
                         counted(static_cast<std::size_t>(links[node]), side.port), ports);
    }
  }
  return std::nullopt;
}

Obstacle small_router(const Model& model) {
  const Matrix<double> volumes = own_traffic(model, sides[1], as_is);
  for (int node = 0; node < model.nodes(); ++node) {
    const double volume = std::ranges::max(volumes.row(node));
    if (volume <= model.routers[node].most * rounding) continue;
    return fmt::format("node {} receives {:.7g} of its own, but its router_capacity is {}",
                       node_name(model, node), volume, model.routers[node].most);
  }
  return std::nullopt;
}

Obstacle link_not_embeddable(const Model& model) {
  std::vector<bool> has_arc(model.instance->links.size());
  for (int arc = 0; arc < model.fibres.arcs(); ++arc) {
    has_arc[model.fibres.link[arc]] = true;
    if (model.lengths[arc] >
        model.longest(model.fibres.graph.tail[arc], model.fibres.graph.head[arc])) {
      return fmt::format(
          "link {} cannot be embedded: it is longer than the reach or the stretch allows",
          link_name(model, arc));
    }
  }
  for (std::size_t index = 0; index < has_arc.size(); ++index) {
    const Link& link = model.instance->links[index];
    if (!has_arc[index] && link.source != link.target) {
      return fmt::format("link {} cannot be embedded: it has no wavelength", quote(link.id));
    }
  }
  return std::nullopt;
}

/// What the proof rests on most.
std::string scarcest(const Model& model, const multilayer::Multipliers& prices) {
  std::vector<std::pair<double, std::string>> ranking;
  ranking.reserve(model.fibres.arcs());
  for (int arc = 0; arc < model.fibres.arcs(); ++arc) {
    ranking.emplace_back(prices.channel[arc],
                         fmt::format("the wavelengths of link {} from {}", link_name(model, arc),
                                     node_name(model, model.fibres.graph.tail[arc])));
  }
  for (int node = 0; node < model.nodes(); ++node) {
    ranking.emplace_back(prices.transmitter[node],
                         "the transmitters of node " + node_name(model, node));
    ranking.emplace_back(prices.receiver[node], "the receivers of node " + node_name(model, node));
    double intake = 0;
    for (int period = 0; period < model.periods; ++period) {
      intake += prices.intake(period, node) * model.capacity;
    }
    ranking.emplace_back(intake, "the router of node " + node_name(model, node));
  }
  std::ranges::stable_sort(ranking, std::greater(), &std::pair<double, std::string>::first);
  std::vector<std::string> names;
  for (const auto& [price, name] : ranking) {
    if (price >= ranking.front().first / 2) names.push_back(name);
  }
  return first_few(names, 4);
}

}  // namespace

Obstacle local_obstacle(const Model& model) {
  Obstacle found = oversized_demand(model);
  if (!found && model.embeds) found = link_not_embeddable(model);
  for (const Side& side : sides) {
    if (!found) found = too_few_ports(model, side);
  }
  if (!found) found = small_router(model);
  return found ? found : unjoined_demand(model);
}

Obstacle global_obstacle(const Model& model, double until, optim::Monitor& monitor) {
  multilayer::Layer free = model;
  free.carries_all = false;
  free.money_scale = free.capacity;
  std::ranges::fill(free.channel_cost, 0);
  for (multilayer::Site& site : free.sites) site.transmitter_cost = 0;
  for (multilayer::Intake& intake : free.intakes) intake.free = intake.most;
  double volume = 0;
  for (multilayer::Commodity& commodity : free.commodities) {
    commodity.revenue = 1;
    commodity.grooming_cost = 0;
    volume += commodity.volume;
  }
  multilayer::Relaxation relaxation(free, Planes(free.fibres), multilayer::Multipliers(free, 1),
                                    monitor);
  double most = volume;
  // Once the program has met the bound for a while, no prices will prove more.
  for (int round = 0, full = 0;
       full < 10 && (round == 0 || monitor.spent() < until) && monitor.next_iteration(); ++round) {
    most = std::min(most, relaxation.prove({}));
    const double carried = relaxation.improve();
    full = carried > (1 - 1e-4) * most ? full + 1 : 0;
  }
  if (most >= volume / rounding) return std::nullopt;
  return fmt::format("at least {:.2g}% of the traffic cannot be carried; the bottleneck is {}",
                     100 * (1 - most / volume), scarcest(model, relaxation.proof().prices));
}

}  // namespace lambdaplan::carriage
