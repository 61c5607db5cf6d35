#include <algorithm>
#include <deque>
#include <numeric>

#include "base/text.hpp"
#include "kernels/parallel.hpp"
#include "models/rwa/colouring.hpp"
#include "models/rwa/congestion.hpp"
#include "schema/models/rwa.hpp"

namespace lambdaplan::rwa {
namespace {

constexpr int route_breadth = 6;
constexpr int moves_per_iteration = 2000;
/// The search gives up on a number of wavelengths after this many moves for each request.
constexpr std::size_t patience = 50'000;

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

/// Routes should avoid the arcs that set the bound, and otherwise be short.
std::vector<double> arc_costs(std::vector<double> prices) {
  // The price that a typical unit of money sits on: the mean if all are alike, and the highest if
  // a few arcs have it all.
  const double typical = std::inner_product(prices.begin(), prices.end(), prices.begin(), 1e-300) /
                         std::accumulate(prices.begin(), prices.end(), 1e-300);
  for (double& price : prices) price = price / typical + 0.15;
  return prices;
}

/// Each thread searches on its own, and all go on from the first that finds an assignment.
std::vector<OpticalPath> assign(const Data& data, const Congestion& bound, Method method,
                                optim::Monitor& monitor) {
  std::deque<Colouring> searches;
  const int copies = method == Method::best_fit ? 1 : monitor.threads();
  for (int copy = 0; copy < copies; ++copy) {
    searches.emplace_back(data, arc_costs(bound.prices), route_breadth,
                          Random(monitor.seed(), copy));
  }
  const auto on_each = [&](const auto& work) {
    kernels::parallel_for(copies, copies, [&](int copy, int /*worker*/) { work(searches[copy]); });
  };
  on_each([&](Colouring& search) { search.fit_greedily(bound.wavelengths, monitor); });

  std::vector<OpticalPath> best;
  for (std::size_t futile = 0; futile < patience * (data.pair_of.size() + 10);
       futile += moves_per_iteration) {
    if (const auto done = std::ranges::find_if(searches, &Colouring::complete);
        done != searches.end()) {
      best = done->paths();
      monitor.offer_objective(wavelengths_used(best));
      on_each([&](Colouring& search) { search.shrink_from(best); });
      futile = 0;
    }
    if (method == Method::best_fit || !monitor.next_iteration()) break;
    on_each([](Colouring& search) { search.search(moves_per_iteration); });
  }
  return best;
}

}  // namespace

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const Data& data = problem.data();
  const std::string_view method = key::rwa_methods.at(static_cast<int>(options.method));
  optim::Monitor monitor(context, optim::Sense::minimise);
  if (auto proof = unroutable_demand(data)) return {monitor.infeasible(method, *proof), {}};
  if (data.pairs.empty()) {
    monitor.offer_bound(0);
    monitor.offer_objective(0);
    return {monitor.outcome(method), {}};
  }

  monitor.enter_phase("bound");
  const Congestion bound = least_congestion(data, monitor);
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
  Plan plan;
  for (const OpticalPath& path : assign(data, bound, options.method, monitor)) {
    plan.lightpaths.push_back(data.fibres.lightpath(path));
  }
  monitor.enter_phase("end");
  monitor.report();
  plan.outcome = monitor.outcome(method);
  return plan;
}

}  // namespace lambdaplan::rwa
