#include "models/provision/core_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "graph/flow_paths.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::provision {
namespace {

/// Less than this is the rounding of an LP.
constexpr double trace = 1e-10;

}  // namespace

Scope Scope::all_of(const Core& core) { return {ByLink(core.links()), core.most_wavelengths}; }

CoreModel::CoreModel(optim::LinearModel& model, const Core& core, const Scope& scope,
                     const ByPipe& ceilings)
    : core_(core),
      scope_(scope),
      pipe_rows_(core.pipes.size(), -1),
      flow_columns_(core.graph.nodes),
      path_columns_(core.pipes.size()) {
  for (int link = 0; link < core.links(); ++link) {
    link_rows_.push_back(model.add_at_most(0));
    wavelength_columns_.push_back(model.add_continuous(-core.cost[link],
                                                       scope.most_wavelengths[link],
                                                       {{link_rows_[link], -core.capacity[link]}}));
    model.column_lower.back() = scope.least_wavelengths[link];
    model.integer.back() = scope.is_integral ? 1 : 0;
  }
  if (scope.paths.empty()) {
    for (const int source : core.gateways) add_flows(model, source, ceilings);
    return;
  }
  for (int pipe = 0; pipe < std::ssize(core.pipes); ++pipe) {
    if (ceilings[pipe] > 0) add_paths(model, pipe, ceilings[pipe]);
  }
}

/// One flow serves all pipes from a gateway. A node's row is what leaves it, less what arrives.
void CoreModel::add_flows(optim::LinearModel& model, int source, const ByPipe& ceilings) {
  std::vector<int> node_rows(core_.graph.nodes, -1);
  const auto row_of = [&](int node) {
    if (node_rows[node] < 0) node_rows[node] = model.add_equality(0);
    return node_rows[node];
  };
  const int rows_before = model.rows();
  for (int pipe = 0; pipe < std::ssize(core_.pipes); ++pipe) {
    if (core_.pipes[pipe].first == source && ceilings[pipe] > 0) {
      pipe_rows_[pipe] = row_of(core_.pipes[pipe].second);
    }
  }
  if (model.rows() == rows_before) return;
  flow_columns_[source].assign(core_.graph.arcs(), -1);
  for (int arc = 0; arc < core_.graph.arcs(); ++arc) {
    const int link = Core::link_of(arc);
    if (scope_.most_wavelengths[link] == 0 || core_.graph.head[arc] == source) continue;
    optim::Terms terms{{link_rows_[link], 1}, {row_of(core_.graph.head[arc]), -1}};
    if (core_.graph.tail[arc] != source) terms.push_back({row_of(core_.graph.tail[arc]), 1});
    flow_columns_[source][arc] = model.add_continuous(0, unlimited, terms);
  }
}

void CoreModel::add_paths(optim::LinearModel& model, int pipe, double ceiling) {
  pipe_rows_[pipe] = model.add_equality(0);
  const std::vector<Path>& paths = scope_.paths[pipe];
  std::map<int, int> rivals;
  for (const Path& path : paths) ++rivals[core_.exclusion_key(path)];
  std::map<int, int> choice_rows;
  for (const Path& path : paths) {
    optim::Terms terms{{pipe_rows_[pipe], -1}};
    double most = ceiling;
    for (const int link : path.links) {
      terms.push_back({link_rows_[link], 1});
      most = std::min(most, scope_.most_wavelengths[link] * core_.capacity[link]);
    }
    const int key = core_.exclusion_key(path);
    if (scope_.is_integral && core_.rule != Rule::split && rivals[key] > 1) {
      if (!choice_rows.contains(key)) choice_rows[key] = model.add_at_most(1);
      terms.push_back({model.add_at_most(0), 1});
      model.add_integer(0, 1, {{choice_rows[key], 1}, {terms.back().index, -most}});
    }
    path_columns_[pipe].push_back(model.add_continuous(0, unlimited, terms));
  }
}

bool CoreModel::add_path(optim::LinearSolver& solver, int pipe, Path path) {
  if (std::ranges::count(scope_.paths[pipe], path.links, &Path::links) > 0) return false;
  optim::Terms terms{{pipe_rows_[pipe], -1}};
  for (const int link : path.links) terms.push_back({link_rows_[link], 1});
  path_columns_[pipe].push_back(solver.add_continuous(0, unlimited, terms));
  scope_.paths[pipe].push_back(std::move(path));
  return true;
}

PipePaths CoreModel::split_flows(const std::vector<double>& values,
                                 const std::vector<ByPipe>& sizes) const {
  PipePaths paths(core_.pipes.size());
  std::vector<double> flow;
  for (int pipe = 0; pipe < std::ssize(core_.pipes); ++pipe) {
    const auto [source, target] = core_.pipes[pipe];
    if (pipe == 0 || source != core_.pipes[pipe - 1].first) {
      flow.clear();
      for (const int column : flow_columns_[source]) {
        flow.push_back(column >= 0 && values[column] > trace ? values[column] : 0);
      }
    }
    double wanted = 0;
    for (const ByPipe& of_network : sizes) wanted += of_network[pipe];
    while (wanted > trace) {
      FlowPath taken = take_path(core_.graph, core_.outgoing, flow, source, target, wanted);
      if (taken.amount == 0) break;
      wanted -= taken.amount;
      std::ranges::transform(taken.arcs, taken.arcs.begin(), Core::link_of);
      if (taken.amount > trace) paths[pipe].push_back({std::move(taken.arcs), taken.amount});
    }
  }
  return paths;
}

PipePaths CoreModel::listed_paths(const std::vector<double>& values) const {
  PipePaths paths(core_.pipes.size());
  for (std::size_t pipe = 0; pipe < paths.size(); ++pipe) {
    for (std::size_t path = 0; path < path_columns_[pipe].size(); ++path) {
      const double amount = values[path_columns_[pipe][path]];
      if (amount > trace) paths[pipe].push_back({scope_.paths[pipe][path].links, amount});
    }
  }
  return paths;
}

Supply CoreModel::read(const std::vector<double>& values, std::vector<ByPipe> sizes) const {
  Supply supply{.paths = scope_.paths.empty() ? split_flows(values, sizes) : listed_paths(values),
                .sizes = std::move(sizes)};
  for (const int column : wavelength_columns_) {
    supply.wavelengths.push_back(
        std::max(0.0, scope_.is_integral ? std::round(values[column]) : values[column]));
  }
  return supply;
}

}  // namespace lambdaplan::provision
