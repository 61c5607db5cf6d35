#include "models/flexgrid/diagnosis.hpp"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

#include "base/text.hpp"
#include "graph/distances.hpp"
#include "models/flexgrid/cuts.hpp"

namespace lambdaplan::flexgrid {
namespace {

constexpr int attempts_at_a_pair = 12;
constexpr std::string_view advice = "; with a `blocking_cost`, the plan may leave demands out";

/// No plan costs more: each slot belongs to a lightpath of one link, and all is blocked that may
/// be.
double dearest_plan(const Data& data) {
  double total = 0;
  for (const Service& service : data.services)
    total += service.blocking_cost != unlimited ? service.blocking_cost : 0;
  for (int arc = 0; arc < data.arcs(); ++arc) {
    double dearest_slot = 0;
    for (int mode = 0; mode < std::ssize(data.modes); ++mode) {
      dearest_slot =
          std::max(dearest_slot, data.lightpath_cost(mode, {&arc, 1}) / data.modes[mode].slots);
    }
    total += dearest_slot * data.bands[data.band[arc]].capacity;
  }
  return total;
}

bool has_too_little_spectrum(const Data& data, const Service& service) {
  return data.menus[service.menu].empty() && service.modes != 0;
}

/// By node: a number for those that the arcs join, whichever way they point.
std::vector<int> islands_of(const kernels::Digraph& graph) {
  boost::disjoint_sets_with_storage<> sets(graph.nodes);
  for (int arc = 0; arc < graph.arcs(); ++arc) sets.union_set(graph.tail[arc], graph.head[arc]);
  std::vector<int> islands(graph.nodes);
  for (int node = 0; node < graph.nodes; ++node)
    islands[node] = static_cast<int>(sets.find_set(node));
  return islands;
}

/// For a service whose cheapest routes, whatever the spectrum, are these.
std::string reason_despite(const Data& data, const Design& design, int index,
                           const std::vector<Arcs>& routes) {
  const Service& service = data.services[index];
  if (!is_diverse(data, design, index, routes.front())) return "no disjoint pair";
  const std::vector<double> no_prices(data.bands.size());
  double cost = 0;
  for (const Arcs& route : routes) {
    const auto equipped = equip(data, service, route, no_prices, {.must_fit = false});
    if (!equipped) return "signal quality";
    cost += equipped->cost;
  }
  // A tie may have been rounded either way.
  return cost * (1 + 1e-9) >= service.blocking_cost ? "cost" : "spectrum";
}

}  // namespace

std::vector<Blocked> explain_blocking(const Data& data, const Design& design,
                                      optim::Monitor& monitor) {
  if (std::ranges::none_of(design, [](const Candidate& own) { return own.routes.empty(); }))
    return {};
  Router by_cost(data, Metric::cost, monitor);
  Router by_length(data, Metric::length, monitor);
  std::vector<RouteRequest> requests;
  for (int service = 0; service < std::ssize(design); ++service) {
    if (design[service].routes.empty())
      requests.push_back({service, by_cost.keeping_diverse(design, service)});
  }
  const auto working = by_cost.search_all_routes(requests, attempts_at_a_pair);
  const auto disjoint = by_length.search_all_routes(requests, attempts_at_a_pair);
  const std::vector<FoundRoute> shortest = by_length.search(requests);
  // Links without room have no arcs.
  const std::vector<int> by_links = islands_of(link_graph(data.resolved));
  const std::vector<int> by_arcs = islands_of(data.graph);
  std::vector<Blocked> blocked;
  for (std::size_t at = 0; at < requests.size(); ++at) {
    const Service& service = data.services[requests[at].service];
    std::string& reason = blocked.emplace_back(Blocked{service.demand, "signal quality"}).reason;
    if (service.is_cut_off()) {
      reason = "no disjoint pair";
    } else if (!working[at].empty()) {
      reason = reason_despite(data, design, requests[at].service, working[at]);
    } else if (shortest[at].arcs.empty()) {
      const bool lacks_room = by_links[service.source] == by_links[service.target] &&
                              by_arcs[service.source] != by_arcs[service.target];
      reason = lacks_room ? "spectrum" : "no route";
    } else if (disjoint[at].empty()) {
      reason = "no disjoint pair";
    } else if (has_too_little_spectrum(data, service)) {
      reason = "spectrum";
    }
  }
  return blocked;
}

std::optional<std::string> infeasibility(const Data& data, const Relaxation& relaxation,
                                         const Proof& proof) {
  if (proof.bound <= dearest_plan(data) * (1 + 1e-6)) return std::nullopt;
  Lines without_route;
  Lines left_out;
  for (int index = 0; index < std::ssize(data.services); ++index) {
    const Service& service = data.services[index];
    if (service.blocking_cost != unlimited) continue;
    const std::string& id = data.resolved.demands[service.demand].id;
    if (service.is_cut_off()) {
      return fmt::format(
          "demand {} has no disjoint pair, as every route uses {}; `protection=partial` lets two "
          "routes share the bridges",
          quote(id), describe_cuts(data, service.cuts));
    }
    if (relaxation.least_costs()[index] == unlimited) without_route.push_back(id);
    if (relaxation.blocked(index) > 1e-3) left_out.push_back(id);
  }
  if (!without_route.empty()) {
    return fmt::format("demand {} has no route that its modes can cross{}",
                       quoted_few(without_route), advice);
  }
  return fmt::format("even fractional routes run out of slots or of disjoint links{}{}",
                     left_out.empty() ? "" : ", for demand " + quoted_few(left_out), advice);
}

std::string missing_services(const Data& data, const std::vector<Blocked>& blocked) {
  Lines missing;
  for (const auto& [demand, reason] : blocked) {
    if (std::ranges::lower_bound(data.services, demand, {}, &Service::demand)->blocking_cost ==
        unlimited)
      missing.push_back(fmt::format("{} ({})", quote(data.resolved.demands[demand].id), reason));
  }
  return fmt::format("the best attempt leaves out demand {}{}", first_few(missing), advice);
}

}  // namespace lambdaplan::flexgrid
