#include "provision/solve.hpp"

#include <algorithm>
#include <cmath>

#include "network/schemas/provision.hpp"
#include "network/text.hpp"
#include "provision/local_clients.hpp"
#include "provision/methods.hpp"
#include "provision/review.hpp"
#include "provision/shadow_prices.hpp"

namespace lambdaplan::provision {
namespace {

void write_deal(const Data& data, const Core& core, const Deal& deal, Plan& plan) {
  const Units& units = core.units;
  plan.wavelengths.resize(data.instance.links.size());
  for (int link = 0; link < core.links(); ++link) {
    plan.wavelengths[data.core_links[link]] = static_cast<int>(deal.wavelengths[link]);
  }
  for (std::size_t index = 0; index < core.pipes.size(); ++index) {
    if (deal.paths[index].empty()) continue;
    Pipe& pipe = plan.pipes.emplace_back(Pipe{core.pipes[index].first, core.pipes[index].second});
    for (std::size_t network = 0; network < deal.sizes.size(); ++network) {
      pipe.shares.push_back(deal.sizes[network][index] * units.bandwidth);
      pipe.shadow_prices.push_back(deal.prices[network][index] * units.price());
    }
    pipe.paths = deal.paths[index];
    for (Path& path : pipe.paths) {
      for (int& link : path.links) link = data.core_links[link];
      path.amount *= units.bandwidth;
    }
  }
  for (const double utility : deal.utilities) plan.utilities.push_back(utility * units.money);
}

/// Feasibility cuts name the networks that do not fit, and one without prices is a proof alone.
std::string why_infeasible(const Negotiation& negotiation) {
  std::vector<std::string> names;
  for (int network = 0; network < negotiation.networks(); ++network) {
    const Introduction& named = negotiation.network(network);
    bool falls_short = false;
    for (const std::vector<Lesson>& round : negotiation.lessons()) {
      const Cut& cut = round[network].cut;
      falls_short |= cut.feasibility;
      if (cut.feasibility && cut.at(named.ceilings) < 0) {
        return fmt::format("network {} cannot carry its demands in full with pipes of any size{}",
                           quote(named.network),
                           round[network].obstacle.empty() ? "" : ": " + round[network].obstacle);
      }
    }
    if (falls_short) names.push_back(quote(named.network));
  }
  return fmt::format(
      "the core's limits on wavelengths leave too little for the demands of network {}, which must "
      "be carried in full",
      first_few(names));
}

}  // namespace

CorePlan coordinate(const Data& data, Clients& clients, const Options& options,
                    const Context& context) {
  optim::Monitor monitor(context, optim::Sense::maximise);
  Negotiation negotiation(data, clients, monitor);
  CorePlan result;
  for (int network = 0; network < negotiation.networks(); ++network) {
    result.networks.push_back(negotiation.network(network).network);
  }
  std::optional<KeptCore> kept;
  if (options.from) kept.emplace(data, *options.from, negotiation);

  const bool is_published = options.method == Method::benders;
  const std::string_view method = key::provision_methods.at(static_cast<int>(options.method));
  Plan& plan = result.plan;
  if (!(is_published ? run_benders(negotiation) : run_automatic(negotiation))) {
    plan.outcome = monitor.infeasible(method, why_infeasible(negotiation));
    return result;
  }
  std::optional<Deal> deal = kept ? kept->deal() : negotiation.best();
  if (deal && !kept && monitor.stop_reason() != StopReason::interrupt) {
    find_shadow_prices(negotiation, *deal);
  }
  plan.outcome = monitor.outcome(method);
  plan.rounds = negotiation.rounds();
  if (kept) kept->conclude(options.replan_gain, plan);
  if (deal) write_deal(data, negotiation.core(), *deal, plan);
  return result;
}

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const Data& data = problem.data();
  LocalClients clients(data, context);
  Plan plan = coordinate(data, clients, options, context).plan;
  plan.outcome.run.kernel_seconds += clients.kernel_seconds();
  if (!plan.outcome.has_plan()) return plan;

  const auto pairs = gateway_pairs(static_cast<int>(data.gateways.size()));
  plan.routes = clients.routes();
  for (Route& route : plan.routes) {
    if (!route.pipe) continue;
    const auto [first, second] = pairs[*route.pipe];
    const auto ends = [](const Pipe& pipe) { return std::pair(pipe.source, pipe.target); };
    route.pipe = std::ranges::lower_bound(
                     plan.pipes, std::pair(data.gateways[first], data.gateways[second]), {}, ends) -
                 plan.pipes.begin();
  }
  return plan;
}

}  // namespace lambdaplan::provision
