#include "models/topology/published.hpp"

#include <algorithm>

#include "base/text.hpp"
#include "carriage/editor.hpp"
#include "carriage/exact_model.hpp"
#include "carriage/obstacles.hpp"
#include "carriage/split_routing.hpp"
#include "kernels/backend.hpp"

namespace lambdaplan::topology {
namespace {

using carriage::Editor;
using carriage::Model;

/// One lightpath at most for a pair, on a free route of fewest hops.
bool establish(Editor& editor, int source, int target) {
  carriage::Design& design = editor.design;
  return design.parallel(source, target) == 0 && editor.model.most_parallel(source, target) > 0 &&
         design.can_start(source) && design.can_end(target) &&
         editor.lighter.light(design.trunk_for(source, target));
}

Matrix<double> traffic_matrix(const Model& model) {
  Matrix<double> volumes(model.nodes(), model.nodes());
  for (const carriage::Traffic& traffic : model.traffic) {
    volumes(traffic.source, traffic.target) += traffic.mean;
  }
  return volumes;
}

/// The pairs with a gain above 0, highest first.
std::vector<int> ranked(const Matrix<double>& gains) {
  std::vector<int> pairs;
  for (int pair = 0; pair < std::ssize(gains.cells()); ++pair) {
    if (gains.cells()[pair] > 0) pairs.push_back(pair);
  }
  std::ranges::stable_sort(pairs, std::greater(), [&](int pair) { return gains.cells()[pair]; });
  return pairs;
}

void light_for_single_hops(Editor& editor, optim::Monitor& /*monitor*/) {
  const int nodes = editor.model.nodes();
  for (const int pair : ranked(traffic_matrix(editor.model))) {
    establish(editor, pair / nodes, pair % nodes);
  }
}

/// For each pair: the traffic that passes both nodes on routes of fewest hops, times the hops that
/// a lightpath between them would save it.
Matrix<double> shortcut_gains(const Editor& editor, optim::Monitor& monitor) {
  const Model& model = editor.model;
  kernels::Digraph lit{model.nodes(), {}, {}};
  for (int node = 0; node < model.nodes(); ++node) {
    for_each_member(editor.design.joined(node), [&](int target) { lit.add_arc(node, target); });
  }
  const auto paths = monitor.backend().shortest_paths<float>(
      kernels::PathBatch::from_every_node(lit, 1), monitor.threads());
  monitor.in_kernel(
      [&] { paths->search(std::vector<float>(lit.arcs(), 1), kernels::Want::predecessors); });
  const kernels::TreeTable<int> trees = paths->predecessors();
  Matrix<double> gains(model.nodes(), model.nodes());
  std::vector<int> stops;
  for (const int demand : model.active) {
    const auto [source, target, volume, peak] = model.traffic[demand];
    stops.assign(1, target);
    while (trees(source, stops.back()) != kernels::no_arc) {
      stops.push_back(lit.tail[trees(source, stops.back())]);
    }
    if (stops.size() == 1) gains(source, target) += volume * model.nodes();
    for (std::size_t earlier = 2; earlier < stops.size(); ++earlier) {
      for (std::size_t later = 0; later + 2 <= earlier; ++later) {
        gains(stops[earlier], stops[later]) += volume * static_cast<double>(earlier - later - 1);
      }
    }
  }
  return gains;
}

void light_for_multiple_hops(Editor& editor, optim::Monitor& monitor) {
  const Model& model = editor.model;
  for (int arc = 0; arc < model.fibres.arcs(); ++arc) {
    establish(editor, model.fibres.graph.tail[arc], model.fibres.graph.head[arc]);
  }
  // Resources only shrink, so a pair that has failed once is not tried again.
  std::vector<bool> tried(model.pairs());
  for (bool lit = true; lit && monitor.spent() < 0.7 && !monitor.expired();) {
    Matrix<double> gains = shortcut_gains(editor, monitor);
    for (int pair = 0; pair < model.pairs(); ++pair) gains.cells()[pair] *= tried[pair] ? 0 : 1;
    lit = std::ranges::any_of(ranked(gains), [&](int pair) {
      tried[pair] = true;
      return establish(editor, pair / model.nodes(), pair % model.nodes());
    });
  }
}

carriage::Method greedy_method(const Model& model, void (*light)(Editor&, optim::Monitor&)) {
  return [&model, light](carriage::Incumbent& best,
                         optim::Monitor& monitor) -> std::optional<std::string> {
    monitor.enter_phase("greedy");
    const carriage::Guide guide(model);
    Editor editor(model, guide, nullptr, Random(monitor.seed()), monitor);
    light(editor, monitor);
    const std::optional<carriage::Solution> routed =
        route_on(model, editor.design.solution(), monitor);
    if (!routed || !best.offer(*routed)) {
      return carriage::global_obstacle(model, monitor.after(0.5), monitor);
    }
    carriage::relax(model, 1, best, monitor);
    return std::nullopt;
  };
}

}  // namespace

std::optional<carriage::Solution> route_on(const Model& model, const carriage::Solution& lightpaths,
                                           optim::Monitor& monitor) {
  if (carriage::routes_by_lp(model)) return carriage::route_by_lp(model, lightpaths, monitor);
  const carriage::Guide guide(model);
  Editor editor(model, guide, nullptr, Random(monitor.seed()), monitor);
  carriage::Design& design = editor.design;
  design.load(lightpaths);
  const carriage::Attitude attitude{.reluctance = unlimited, .noise = 0.3};
  editor.route_waiting(attitude);
  // Ruin and recreate: a demand takes its turn before some others.
  constexpr std::size_t moves_for_each_demand = 30;
  for (std::size_t move = 0;
       move < moves_for_each_demand * model.active.size() && !monitor.expired(); ++move) {
    const double before = editor.energy();
    const int first =
        editor.random.pick(design.waiting().empty() ? model.active : design.waiting());
    const carriage::Chain others = editor.rivals_of(first);
    design.drop(first);
    for (const int other : others) design.drop(other);
    editor.router.place(first, attitude);
    for (const int other : others) {
      if (design.pieces(other).empty()) editor.router.place(other, attitude);
    }
    if (editor.energy() > before) design.roll_back(0);
    design.forget();
  }
  return design.waiting().empty() ? std::optional(design.solution()) : std::nullopt;
}

carriage::Method single_hop_method(const Model& model) {
  return greedy_method(model, light_for_single_hops);
}
carriage::Method multi_hop_method(const Model& model) {
  return greedy_method(model, light_for_multiple_hops);
}

carriage::Method milp_method(const Model& model, int paths) {
  return [&model, paths](carriage::Incumbent& best,
                         optim::Monitor& monitor) -> std::optional<std::string> {
    // HiGHS cannot be interrupted while it takes in a model, and solves none this large.
    constexpr std::size_t most_columns = 1'000'000;
    const auto exact =
        carriage::ExactModel::build(model, {.paths = paths, .most_columns = most_columns});
    if (!exact) {
      refuse(
          "the model of `method=milp` is too large; prune it with `paths`, or use `method=auto`");
    }
    if (paths > 0) carriage::relax(model, 0.1, best, monitor);
    if (!monitor.next_iteration()) return std::nullopt;
    monitor.enter_phase("milp");
    monitor.report();
    const carriage::ExactResult result =
        exact->solve(nullptr, {.gap = monitor.gap_target() / 2}, monitor);
    if (result.solution) best.offer(*result.solution);
    if (paths > 0) return std::nullopt;
    monitor.offer_bound(result.bound);
    if (result.bound != unlimited) return std::nullopt;
    return carriage::global_obstacle(model, 1, monitor).value_or(carriage::exact_proof);
  };
}

}  // namespace lambdaplan::topology
