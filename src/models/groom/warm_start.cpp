#include "models/groom/warm_start.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "models/groom/guide.hpp"
#include "schema/models/groom.hpp"
#include "schema/record.hpp"

namespace lambdaplan::groom {
namespace {

/// Stands for an id that the instance no longer has.
constexpr int gone = -1;

int index_or_gone(const IdIndex& index, const Value& id) {
  const auto* const text = id.get<std::string>();
  return text == nullptr ? gone : index.find(*text).value_or(gone);
}

Plan decisions_of(const Record& saved, const Instance& instance) {
  const IdIndex nodes(instance.nodes);
  const IdIndex links(instance.links);
  const IdIndex demands(instance.demands);
  Plan plan;
  for (const Record& record : saved.records("lightpaths")) {
    Lightpath lightpath{index_or_gone(nodes, record.value("source")),
                        index_or_gone(nodes, record.value("target")),
                        {},
                        record.whole("wavelength")};
    for (const Value& link : record.list("links")) {
      lightpath.links.push_back(index_or_gone(links, link));
    }
    plan.lightpaths.push_back(std::move(lightpath));
  }
  for (const Record& record : saved.records("routes")) {
    plan.routes.push_back({index_or_gone(demands, record.value("demand")), record.whole("count"),
                           record.positions("lightpaths", plan.lightpaths.size())});
  }
  return plan;
}

Prices prices_of(const Record& saved, const Instance& instance) {
  const std::size_t size = instance.nodes.size();
  Prices prices = zero_prices(instance);
  const auto price = [](double amount) { return std::clamp(amount, 0.0, limits::magnitude); };
  const IdIndex nodes(instance.nodes);
  const std::vector<Record> saved_nodes = saved.records("nodes");
  std::vector<int> node_now(saved_nodes.size());
  std::ranges::transform(saved_nodes, node_now.begin(), [&](const Record& node) {
    return index_or_gone(nodes, node.value("id"));
  });
  for (std::size_t old = 0; old < node_now.size(); ++old) {
    const int node = node_now[old];
    if (node == gone) continue;
    prices.transmitter[node] = price(saved_nodes[old].amount("transmitter"));
    prices.receiver[node] = price(saved_nodes[old].amount("receiver"));
    const List& bandwidth = saved_nodes[old].list("bandwidth");
    for (std::size_t other = 0; other < std::min(bandwidth.size(), node_now.size()); ++other) {
      const auto* const amount = bandwidth[other].get<double>();
      if (amount == nullptr) saved_nodes[old].fail("\"bandwidth\" must hold numbers");
      if (node_now[other] != gone) prices.bandwidth[node * size + node_now[other]] = price(*amount);
    }
  }
  const IdIndex links(instance.links);
  for (const Record& record : saved.records("links")) {
    const int link = index_or_gone(links, record.value("id"));
    if (link != gone) {
      prices.channel[link] = {price(record.amount("forward")), price(record.amount("backward"))};
    }
  }
  return prices;
}

/// A free path over the lightpath's links and on its wavelength.
std::optional<OpticalPath> path_of(const FibreNetwork& fibres, const Spectrum& spectrum,
                                   const Lightpath& lightpath) {
  if (lightpath.source == gone || lightpath.links.empty()) return std::nullopt;
  OpticalPath path{{}, lightpath.wavelength};
  std::vector<int> visited{lightpath.source};
  for (const int link : lightpath.links) {
    const auto first = fibres.outgoing.arc.begin() + fibres.outgoing.first[visited.back()];
    const auto last = fibres.outgoing.arc.begin() + fibres.outgoing.first[visited.back() + 1];
    const auto arc = std::find_if(first, last, [&](int fibre) {
      return fibres.link[fibre] == link && spectrum.is_free({{fibre}, path.wavelength});
    });
    if (arc == last || std::ranges::count(visited, fibres.graph.head[*arc]) > 0) {
      return std::nullopt;
    }
    path.arcs.push_back(*arc);
    visited.push_back(fibres.graph.head[*arc]);
  }
  const bool arrives = visited.back() == lightpath.target &&
                       fibres.within_reach(FibreNetwork::total(fibres.km, path.arcs));
  return arrives ? std::optional(path) : std::nullopt;
}

bool serves(const Data& data, const Design& design, const Flows& flows, const Chain& chain) {
  std::vector<int> visited{flows.source};
  for (const int id : chain) {
    if (id == Design::none || design.lightpath(id).source != visited.back()) return false;
    if (visited.size() > 1 && !data.sites[visited.back()].grooms) return false;
    if (std::ranges::count(visited, design.lightpath(id).target) > 0) return false;
    visited.push_back(design.lightpath(id).target);
  }
  return visited.back() == flows.target && flows.earnings(chain.size()) > 0;
}

}  // namespace

Design design_of(const Data& data, const Plan& plan) {
  Design design(data);
  std::vector<int> ids;
  for (const Lightpath& lightpath : plan.lightpaths) {
    const std::optional<OpticalPath> path = path_of(data.fibres, design.spectrum(), lightpath);
    const bool fits = path && design.can_light(lightpath.source, lightpath.target);
    ids.push_back(fits ? design.light(lightpath.source, lightpath.target) : Design::none);
    if (fits) design.lay(ids.back(), *path);
  }
  std::vector<int> flows_of_demand(data.instance.demands.size(), gone);
  for (int flows = 0; flows < std::ssize(data.flows); ++flows) {
    flows_of_demand[data.flows[flows].demand] = flows;
  }
  for (const Route& route : plan.routes) {
    const int flows = route.demand == gone ? gone : flows_of_demand[route.demand];
    Chain chain;
    for (const int lightpath : route.lightpaths) chain.push_back(ids[lightpath]);
    if (flows == gone || !serves(data, design, data.flows[flows], chain)) continue;
    const int count = design.fitting(data.flows[flows].size, chain,
                                     std::min(route.count, design.rejected(flows)));
    if (count > 0) design.carry(flows, count, chain);
  }
  design.forget();
  return design;
}

Start warm_start(const Data& data, const SavedPlan& earlier) {
  if (earlier.model != key::groom.model) {
    refuse("a warm start needs a groom plan, not a {} plan", quote(earlier.model));
  }
  const Record saved(earlier.decisions, "");
  Start start{design_of(data, decisions_of(saved, data.instance)), std::nullopt};
  if (saved.has("prices")) start.prices = prices_of(saved.record("prices"), data.instance);
  return start;
}

}  // namespace lambdaplan::groom
