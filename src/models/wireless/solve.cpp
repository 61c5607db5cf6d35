#include <algorithm>

#include "base/text.hpp"
#include "models/wireless/methods.hpp"
#include "models/wireless/routing.hpp"
#include "schema/models/wireless.hpp"

namespace lambdaplan::wireless {
namespace {

std::optional<std::string> unroutable_demand(const Data& data, optim::Monitor& monitor) {
  Routing<double> routing(data, monitor);
  routing.search(std::vector<double>(data.links(), 1));
  const std::vector<std::vector<int>> paths = routing.paths();
  const auto cut_off = std::ranges::find_if(paths, &std::vector<int>::empty);
  if (cut_off == paths.end()) return std::nullopt;
  const Instance& instance = data.instance;
  const Demand& demand = instance.demands[data.traffic[cut_off - paths.begin()].demand];
  std::vector<std::string> others;
  for (auto path = cut_off + 1; path != paths.end(); ++path) {
    if (path->empty())
      others.push_back(label(instance.nodes[data.traffic[path - paths.begin()].target]));
  }
  return fmt::format(
      "demand {} cannot be carried: no chain of links leads from {} to {}{}; `skip_unreachable` "
      "plans for the rest",
      quote(demand.id), quote(instance.nodes[demand.source].id),
      quote(instance.nodes[demand.target].id),
      others.empty() ? ""
                     : fmt::format(". Nor can {}, to {}", counted(others.size(), "other"),
                                   quoted_few(others, 10)));
}

/// A node's radios must at least send and receive its own traffic.
Proof busiest_node(const Data& data) {
  std::vector<double> airtime(data.nodes());
  for (const Traffic& traffic : data.traffic) {
    for (const int end : {data.sources[traffic.origin], traffic.target})
      airtime[end] += traffic.volume / data.radios[end];
  }
  return {{{{static_cast<int>(std::ranges::max_element(airtime) - airtime.begin())}, {}}}, {1}};
}

}  // namespace

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const bool is_share = options.epsilon > 0 && options.epsilon < 1;
  if (!is_share || options.cuts < 0) {
    refuse("epsilon must lie between 0 and 1, and cuts must not be negative");
  }
  const Data& data = problem.data();
  const std::string_view method = key::wireless_methods.at(static_cast<int>(options.method));
  optim::Monitor monitor(context, optim::Sense::maximise, 1.0 * data.nodes() * data.links());
  if (auto proof =
          monitor.outlasting_the_device([&] { return unroutable_demand(data, monitor); })) {
    return {monitor.infeasible(method, *proof), {}, {}};
  }
  monitor.enter_phase("start");
  BestProof proofs(data, monitor);
  Incumbent best(data, monitor);
  monitor.outlasting_the_device([&] {
    proofs.offer(busiest_node(data));
    if (options.method == Method::blossom) {
      solve_by_blossoms(data, options, best, monitor);
    } else {
      solve_automatically(data, best, proofs, monitor);
    }
  });
  monitor.enter_phase("end");
  monitor.report();
  best.plan.outcome = monitor.outcome(method);
  if (options.certificate) best.plan.certificate = proofs.certificate();
  return std::move(best.plan);
}

}  // namespace lambdaplan::wireless
