#include "optical/route_graphs.hpp"

#include <algorithm>

#include "graph/distances.hpp"
#include "schema/setting.hpp"

namespace lambdaplan {
namespace {

constexpr int not_built = -1;
constexpr std::size_t most_steps_kept = 3'000'000;

/// The two ends of a route, and where nodes and arcs lie between them.
struct Span {
  const kernels::Digraph& graph;
  const std::vector<double>& weights;
  const Matrix<double>& distance;
  int source;
  int target;

  /// From 0 to 1. It rises along any sensible route, even the long way round a ring.
  [[nodiscard]] double progress(int node) const {
    return distance(source, node) / (distance(source, node) + distance(node, target));
  }

  /// The shortest route through an arc.
  [[nodiscard]] double via(int arc) const {
    return distance(source, graph.tail[arc]) + weights[arc] + distance(graph.head[arc], target);
  }
};

Span span_of(const kernels::Digraph& graph, const auto& metric, const Arcs& route) {
  return {graph, metric.weights, metric.distance, graph.tail[route.front()],
          graph.head[route.back()]};
}

}  // namespace

RouteGraphs::RouteGraphs(const FibreNetwork& fibres, std::vector<double> weights, int breadth)
    : fibres_(&fibres),
      breadth_(breadth),
      by_cost_(metric_of(std::move(weights))),
      index_(fibres.nodes(), fibres.nodes(), not_built) {
  if (fibres.reach_km == unlimited) return;
  std::vector<double> lengths = fibres.km;
  for (double& length : lengths) length += 1e-12 * std::max(1.0, fibres.reach_km);
  by_length_ = metric_of(std::move(lengths));
}

RouteGraphs::Metric RouteGraphs::metric_of(std::vector<double> weights) const {
  Matrix<double> distance = all_distances(fibres_->graph, weights);
  return {std::move(weights), std::move(distance)};
}

const RouteGraph& RouteGraphs::between(int source, int target) {
  if (index_(source, target) == not_built) {
    if (steps_built_ > most_steps_kept) {
      std::ranges::fill(index_.cells(), not_built);
      built_.clear();
      steps_built_ = 0;
    }
    index_(source, target) = static_cast<int>(built_.size());
    built_.push_back(build(source, target));
    steps_built_ += built_.back().steps.size();
  }
  return built_[index_(source, target)];
}

Arcs RouteGraphs::shortest_route(const Metric& metric, int source, int target) const {
  const kernels::Adjacency& outgoing = fibres_->outgoing;
  const auto onward = [&](int arc) {
    return metric.weights[arc] + metric.distance(fibres_->graph.head[arc], target);
  };
  Arcs route;
  for (int at = source; at != target; at = fibres_->graph.head[route.back()]) {
    route.push_back(*std::ranges::min_element(outgoing.arc.begin() + outgoing.first[at],
                                              outgoing.arc.begin() + outgoing.first[at + 1], {},
                                              onward));
  }
  return route;
}

Arcs RouteGraphs::best_route(int source, int target) const {
  const Arcs route = shortest_route(by_cost_, source, target);
  return fibres_->within_reach(FibreNetwork::total(fibres_->km, route))
             ? route
             : shortest_route(by_length_, source, target);
}

RouteGraph RouteGraphs::build(int source, int target) const {
  if (!fibres_->joinable(source, target)) return {};
  const Metric* metric = &by_cost_;
  Arcs route = shortest_route(*metric, source, target);
  if (!fibres_->within_reach(FibreNetwork::total(fibres_->km, route))) {
    metric = &by_length_;
    route = shortest_route(*metric, source, target);
  }
  std::vector<int> arcs = best_arcs(*metric, route);
  RouteGraph route_graph = assemble(arcs, *metric, route);
  for (int excess = arc_beyond_reach(route_graph, *metric); excess != kernels::no_arc;
       excess = arc_beyond_reach(route_graph, *metric)) {
    std::erase(arcs, excess);
    route_graph = assemble(arcs, *metric, route);
  }
  return route_graph;
}

/// The forward arcs with the smallest detours, and all that tie with them.
std::vector<int> RouteGraphs::best_arcs(const Metric& metric, const Arcs& route) const {
  const kernels::Digraph& graph = fibres_->graph;
  const Span span = span_of(graph, metric, route);
  const Span in_km{graph, fibres_->km, fibres_->shortest_km, span.source, span.target};
  std::vector<std::pair<double, int>> ranked;
  for (int arc = 0; arc < graph.arcs(); ++arc) {
    if (span.via(arc) != unlimited &&
        span.progress(graph.tail[arc]) < span.progress(graph.head[arc]) &&
        fibres_->within_reach(in_km.via(arc))) {
      ranked.emplace_back(span.via(arc), arc);
    }
  }
  const auto last =
      ranked.begin() + std::min(std::ssize(ranked), breadth_ * (std::ssize(route) + 3)) - 1;
  std::nth_element(ranked.begin(), last, ranked.end());
  const double longest = last->first * (1 + 1e-9);
  std::vector<int> arcs;
  for (const auto& [length, arc] : ranked) {
    if (length <= longest) arcs.push_back(arc);
  }
  return arcs;
}

/// Orders the arcs, and leaves out those that lead nowhere.
RouteGraph RouteGraphs::assemble(std::vector<int> arcs, const Metric& metric,
                                 const Arcs& route) const {
  const kernels::Digraph& graph = fibres_->graph;
  const Span span = span_of(graph, metric, route);
  std::ranges::sort(arcs, {}, [&](int arc) {
    return std::tuple(span.progress(graph.head[arc]), graph.head[arc], arc);
  });
  std::vector<bool> leads_on(graph.nodes);
  leads_on[span.target] = true;
  std::for_each(arcs.rbegin(), arcs.rend(), [&](int arc) {
    if (leads_on[graph.head[arc]]) leads_on[graph.tail[arc]] = true;
  });
  RouteGraph route_graph{.cheapest = route};
  std::vector<int> stop(graph.nodes, -1);
  int stops = 0;
  stop[span.source] = stops++;
  for (const int arc : arcs) {
    const int from = stop[graph.tail[arc]];
    if (from < 0 || !leads_on[graph.head[arc]]) continue;
    if (stop[graph.head[arc]] < 0) stop[graph.head[arc]] = stops++;
    route_graph.steps.push_back({from, stop[graph.head[arc]], arc});
  }
  return route_graph;
}

/// If the route graph's longest route is beyond reach, the worst of its arcs off the cheapest
/// route.
int RouteGraphs::arc_beyond_reach(const RouteGraph& route_graph, const Metric& metric) const {
  if (fibres_->reach_km == unlimited) return kernels::no_arc;
  std::vector<double> longest(route_graph.stops(), 0);
  std::vector<const RouteArc*> entry(route_graph.stops(), nullptr);
  for (const RouteArc& step : route_graph.steps) {
    if (longest[step.from] + fibres_->km[step.arc] >= longest[step.to]) {
      longest[step.to] = longest[step.from] + fibres_->km[step.arc];
      entry[step.to] = &step;
    }
  }
  if (fibres_->within_reach(longest.back())) return kernels::no_arc;
  const Span span = span_of(fibres_->graph, metric, route_graph.cheapest);
  int worst = kernels::no_arc;
  for (const RouteArc* step = entry.back(); step != nullptr; step = entry[step->from]) {
    if (std::ranges::find(route_graph.cheapest, step->arc) != route_graph.cheapest.end()) continue;
    if (worst == kernels::no_arc || span.via(step->arc) > span.via(worst)) worst = step->arc;
  }
  return worst;
}

}  // namespace lambdaplan
