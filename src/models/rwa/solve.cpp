#include <algorithm>

#include "base/text.hpp"
#include "models/rwa/congestion.hpp"
#include "models/rwa/search.hpp"
#include "schema/models/rwa.hpp"

namespace lambdaplan::rwa {
namespace {

std::optional<std::string> unroutable_demand(const Data& data) {
  for (const Requests& requests : data.pairs) {
    if (data.fibres.joinable(requests.source, requests.target)) continue;
    const Instance& instance = data.instance;
    return fmt::format("demand {} cannot be routed: no path{} leads from {} to {}",
                       quote(instance.demands[requests.demand].id),
                       data.fibres.reach_km == unlimited ? "" : " within reach",
                       quote(instance.nodes[requests.source].id),
                       quote(instance.nodes[requests.target].id));
  }
  return std::nullopt;
}

std::string overloaded_links(const Data& data, const std::vector<double>& prices) {
  std::vector<std::string> links;
  for (int arc = 0; arc < data.fibres.arcs(); ++arc) {
    const std::string id = quote(data.instance.links[data.fibres.link[arc]].id);
    if (prices[arc] > 0.5 * std::ranges::max(prices) && (links.empty() || links.back() != id)) {
      links.push_back(id);
    }
  }
  return "even a fractional routing needs more wavelengths than there are, above all on the "
         "links " +
         first_few(links);
}

}  // namespace

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const Data& data = problem.data();
  const std::string_view method = key::rwa_methods.at(static_cast<int>(options.method));
  optim::Monitor monitor(context, optim::Sense::minimise,
                         1.0 * data.fibres.graph.nodes * data.fibres.arcs());
  if (auto proof = unroutable_demand(data)) return {monitor.infeasible(method, *proof), {}};
  if (data.pairs.empty()) {
    monitor.offer_bound(0);
    monitor.offer_objective(0);
    return {monitor.outcome(method), {}};
  }

  Search search(data, monitor);
  monitor.enter_phase("start");
  if (options.method == Method::automatic)
    monitor.outlasting_the_device([&] { search.fit_first({}); });
  monitor.enter_phase("bound");
  const Congestion bound =
      monitor.outlasting_the_device([&] { return least_congestion(data, monitor); });
  if (bound.wavelengths > data.fibres.wavelengths) {
    if (!bound.proves_infeasible) {
      refuse(
          "the demands need more than the limit of {} wavelengths; `scale` turns volumes into "
          "lightpaths",
          data.fibres.wavelengths);
    }
    return {monitor.infeasible(method, overloaded_links(data, bound.prices)), {}};
  }
  monitor.enter_phase("search");
  search.follow(bound);
  const auto improve = [&] {
    if (options.method == Method::best_fit) return search.fit_greedily();
    search.fit_first(bound.routes);
    search.reduce();
  };
  monitor.until_expired([&] { monitor.outlasting_the_device(improve); });
  Plan plan;
  for (const LightpathRequest& request : search.best) {
    plan.lightpaths.push_back(data.fibres.lightpath(request.path));
  }
  monitor.enter_phase("end");
  monitor.report();
  plan.outcome = monitor.outcome(method);
  if (options.certificate && plan.outcome.has_plan()) {
    plan.certificate = {{"bound", bound.wavelengths},
                        {"links", data.fibres.save_prices(data.instance, bound.prices)}};
  }
  return plan;
}

}  // namespace lambdaplan::rwa
