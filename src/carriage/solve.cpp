#include "carriage/solve.hpp"

#include "carriage/editor.hpp"
#include "carriage/obstacles.hpp"
#include "kernels/backend.hpp"
#include "multilayer/certificate.hpp"

namespace lambdaplan::carriage {

Result solve(const Model& model, std::string_view name, const Method& method,
             const Context& context) {
  optim::Monitor monitor(context, optim::Sense::minimise);
  std::optional<std::string> proof = local_obstacle(model);
  Incumbent best(model, monitor);
  if (!proof) {
    double one_hop_each = 0;
    for (const int demand : model.active) {
      one_hop_each += model.hop_cost * model.traffic[demand].mean;
    }
    monitor.offer_bound(one_hop_each);
    if (model.active.empty()) {
      best.offer(Design(model, nullptr).solution());
    } else {
      monitor.until_expired([&] { proof = method(best, monitor); });
    }
  }
  if (proof && !best.solution) return {monitor.infeasible(name, *proof), {}};
  return {monitor.outcome(name), best.solution.value_or(Solution()), std::move(best.proof)};
}

Fields certificate_of(const Model& model, const Result& result) {
  return certificate_of(model, *model.instance, Planes(model.fibres),
                        result.proof.value_or(multilayer::Proof(model, 1)));
}

std::unique_ptr<multilayer::Relaxation> relax(const Model& model, double until, Incumbent& best,
                                              optim::Monitor& monitor) {
  monitor.enter_phase("bound");
  auto relaxation = std::make_unique<multilayer::Relaxation>(
      model, Planes(model.fibres), multilayer::Multipliers(model, 1), monitor);
  try {
    relaxation->converge({.links_all = false}, 2e-3, (monitor.spent() + until) / 2);
    relaxation->converge({}, 2e-5, until);
  } catch (const kernels::GaveUp&) {
    best.proof = relaxation->proof();
    throw;
  }
  best.proof = relaxation->proof();
  return relaxation;
}

namespace {

/// A trunk of the route's pair that has room for the demand, with new lightpaths as needed.
int trunk_with_room(const Model& model, Design& design, const Arcs& route, int demand) {
  const int source = model.source_of(route);
  const int target = model.target_of(route);
  for (int id = design.first_trunk(source, target); id != Design::none;
       id = design.trunk(id).next_parallel) {
    if (design.fitting(id, demand) >= 1) return id;
  }
  const int id = design.trunk_for(source, target);
  const auto is_barred = [&](int arc) {
    return design.is_full(arc) ||
           (arc != route.front() && !design.can_pass(model.fibres.graph.tail[arc]));
  };
  while (design.fitting(id, demand) < 1) {
    if (!design.can_start(source) || !design.can_end(target) ||
        std::ranges::any_of(route, is_barred) ||
        FibreNetwork::total(model.lengths, route) > model.longest(source, target)) {
      return Design::none;
    }
    design.light(id, route);
  }
  return id;
}

}  // namespace

Solution plan_along_fibres(const Model& model, const optim::Monitor& monitor) {
  const kernels::Digraph& graph = model.fibres.graph;
  const auto search = monitor.backend().shortest_paths<float>(
      kernels::PathBatch::from_every_node(graph, 1), monitor.threads());
  search->search(std::vector<float>(graph.arcs(), 1), kernels::Want::predecessors);
  const kernels::TreeTable<int> trees = search->predecessors();
  Design design(model, nullptr);
  for (const int demand : model.active) {
    const int source = model.traffic[demand].source;
    Chain chain;
    Arcs route;
    for (int arc = trees(source, model.traffic[demand].target); arc != kernels::no_arc;
         arc = trees(source, graph.tail[arc])) {
      route.insert(route.begin(), arc);
      if (!model.ends[graph.tail[arc]]) continue;
      chain.insert(chain.begin(), trunk_with_room(model, design, std::exchange(route, {}), demand));
      if (chain.front() == Design::none) return {};
    }
    if (chain.empty()) return {};
    design.carry(demand, 1, chain);
    design.forget();
  }
  return design.solution();
}

Solution plan_greedily(const Model& model, const optim::Monitor& monitor) {
  const Guide guide(model);
  Editor editor(model, guide, nullptr, Random(monitor.seed()), monitor);
  editor.route_waiting({.thrift = 1, .reluctance = 0.6});
  return editor.design.solution();
}

Solution without_idle_lightpaths(const Model& model, const Solution& solution) {
  Design design(model, nullptr);
  design.load(solution);
  design.close_all_idle();
  return design.solution();
}

}  // namespace lambdaplan::carriage
