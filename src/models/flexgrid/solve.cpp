#include <algorithm>
#include <set>

#include "models/flexgrid/automatic.hpp"
#include "models/flexgrid/cuts.hpp"
#include "models/flexgrid/diagnosis.hpp"
#include "models/flexgrid/first_fit.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan::flexgrid {
namespace {

void add_routes(const Data& data, const Service& service, const Candidate& candidate, Plan& plan) {
  auto slot = candidate.slots.begin();
  for (const EquippedRoute& equipped : candidate.routes) {
    Route& route = plan.routes.emplace_back(Route{service.demand, {}});
    for (const Segment& segment : equipped.segments) {
      std::vector<int> links;
      for (const int arc : segment.arcs) links.push_back(data.link[arc]);
      route.segments.emplace_back();
      for (const int mode : segment.modes) {
        route.segments.back().push_back(static_cast<int>(plan.lightpaths.size()));
        plan.lightpaths.push_back({data.graph.tail[segment.arcs.front()],
                                   data.graph.head[segment.arcs.back()], links, mode, *slot++});
      }
    }
  }
}

/// By link: from its source, and then from its target. A band of both has its price in the first.
std::vector<std::array<double, 2>> prices_by_link(const Data& data, const Proof& proof) {
  std::vector<std::array<double, 2>> prices(data.links());
  for (std::size_t band = 0; band < proof.prices.size(); ++band) {
    const int fibre = data.bands[band].fibres.front();
    prices[data.fibres.link[fibre]].at(data.fibres.direction[fibre]) = proof.prices[band];
  }
  return prices;
}

Fields save_toll(const Data& data, const Service& service, const Bottleneck& bottleneck) {
  const Instance& instance = data.resolved;
  Fields toll{{"demand", instance.demands[service.demand].id}};
  if (bottleneck.node != Bottleneck::no_node) {
    toll.set("node", instance.nodes[bottleneck.node].id);
  } else {
    std::set<std::string> links;
    for (const int arc : bottleneck.arcs) links.insert(instance.links[data.link[arc]].id);
    toll.set("links", List(links.begin(), links.end()));
  }
  toll.set("price", bottleneck.toll);
  return toll;
}

Fields certificate_of(const Data& data, const Proof& proof) {
  List links;
  for (auto link = data.resolved.links.begin(); const auto& price : prices_by_link(data, proof))
    links.emplace_back(Fields{{"id", link++->id}, {"forward", price[0]}, {"backward", price[1]}});
  List tolls;
  for (std::size_t service = 0; service < proof.bottlenecks.size(); ++service) {
    for (const Bottleneck& bottleneck : proof.bottlenecks[service])
      tolls.emplace_back(save_toll(data, data.services[service], bottleneck));
  }
  List cuts;
  List demands;
  for (std::size_t index = 0; index < data.services.size(); ++index) {
    const Service& service = data.services[index];
    const std::string& demand = data.resolved.demands[service.demand].id;
    if (service.is_cut_off()) {
      const auto [kind, id] = name_of_cut(data, service.cuts.front());
      cuts.emplace_back(Fields{{"demand", demand}, {kind, id}});
    } else if (const double least = proof.least.empty() ? 0 : proof.least[index];
               least != unlimited) {
      demands.emplace_back(Fields{{"id", demand}, {"route", least}});
    }
  }
  return {{"bound", proof.bound},
          {"links", std::move(links)},
          {"tolls", std::move(tolls)},
          {"cuts", std::move(cuts)},
          {"demands", std::move(demands)}};
}

/// Its bound is what each service would cost alone.
std::optional<std::string> bound_first_fit(const Data& data, const Design& design, Proof& proof,
                                           optim::Monitor& monitor) {
  Router router(data, Metric::cost, monitor);
  const Relaxation relaxation(data, design, proof, router, monitor);
  return infeasibility(data, relaxation, proof);
}

}  // namespace

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const Data& data = problem.data();
  const std::string_view method = key::flexgrid_methods.at(static_cast<int>(options.method));
  optim::Monitor monitor(context, optim::Sense::minimise,
                         1.0 * data.slots() * static_cast<double>(data.services.size()));
  monitor.enter_phase("start");
  monitor.offer_bound(0);
  Incumbent best(data, monitor);
  Proof proof;
  std::optional<std::string> why_infeasible;
  const auto search = [&] {
    fit_first(data, best, monitor);
    why_infeasible = options.method == Method::first_fit
                         ? bound_first_fit(data, best.design(), proof, monitor)
                         : solve_automatically(data, best, proof, monitor);
  };
  if (!data.services.empty()) monitor.until_expired([&] { monitor.outlasting_the_device(search); });
  if (why_infeasible) return {monitor.infeasible(method, *why_infeasible)};

  std::vector<Blocked> blocked = explain_blocking(data, best, monitor);
  Plan plan{monitor.outcome(method)};
  if (!plan.outcome.has_plan()) {
    plan.outcome.reason += "; " + missing_services(data, blocked);
    return plan;
  }
  plan.blocked = std::move(blocked);
  for (std::size_t service = 0; service < data.services.size(); ++service)
    add_routes(data, data.services[service], best.design()[service], plan);
  for (const auto& [forward, backward] : prices_by_link(data, proof))
    plan.slot_prices.push_back(forward + backward);
  for (const int cut : blocking_cuts(data)) plan.cuts.push_back(name_of_cut(data, cut));
  if (options.certificate) plan.certificate = certificate_of(data, proof);
  return plan;
}

}  // namespace lambdaplan::flexgrid
