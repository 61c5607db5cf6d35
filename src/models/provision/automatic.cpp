// Prices find the bound and the plans. The cut master then closes the gap, as far as it can.
#include <algorithm>
#include <set>

#include "models/provision/cut_master.hpp"
#include "models/provision/design_search.hpp"
#include "models/provision/methods.hpp"
#include "schema/setting.hpp"

namespace lambdaplan::provision {
namespace {

constexpr struct Parameters {
  /// Shares of what is left of the run.
  double redesign_share = 0.7;
  double master_share = 0.25;
  /// Each master that gains nothing doubles its nodes, until so many have failed.
  int first_nodes = 300;
  int patience = 3;
  /// On a larger core the master does not get past its first linear program.
  int most_flow_columns = 15'000;
} parameters;

bool suits_the_master(const Core& core) {
  return std::ssize(core.gateways) * core.graph.arcs() <= parameters.most_flow_columns;
}

void improve(BendersRounds& benders, DesignSearch& search) {
  optim::Monitor& monitor = benders.monitor();
  monitor.enter_phase("redesign");
  const double until =
      monitor.after(suits_the_master(benders.core()) ? parameters.redesign_share : 1);
  const int patience = benders.core().links();
  for (int failures = 0; failures < patience && benders.best() && !monitor.stop_reason() &&
                         monitor.spent() < until;) {
    failures = search.redesign_a_region() ? 0 : failures + 1;
  }
}

/// Benders rounds, with one cut for each network. Each design of the master is settled by prices
/// before the next, so the master does not come back to it. Returns false if there is no plan.
bool prove(BendersRounds& benders, DesignSearch& search) {
  optim::Monitor& monitor = benders.monitor();
  monitor.enter_phase("master");
  const Scope scope = widest_scope(benders);
  std::set<std::vector<ByPipe>> proposed;
  for (int failures = 0; failures < parameters.patience && !monitor.stop_reason();) {
    CutMaster master(benders, scope, Cuts::for_each_network);
    for (const std::vector<SubproblemCut>& round : benders.cuts()) master.add(round);
    const double gap = benders.gap();
    const MasterResult result = master.solve(
        {.time_share = parameters.master_share,
         .nodes = parameters.first_nodes << failures,
         .absolute_gap = std::max(benders.target() / 4, gap == unlimited ? 0 : gap / 10)});
    if (result.bound == -unlimited) return benders.best().has_value();
    benders.offer_bound(result.bound);
    if (!result.supply) break;
    if (benders.propose(*result.supply)) search.settle(*result.supply);
    const bool is_new = proposed.insert(result.supply->sizes).second;
    if (benders.gap() >= gap && (!is_new || !result.finished)) ++failures;
  }
  return true;
}

}  // namespace

bool run_automatic(BendersRounds& benders) {
  DesignSearch search(benders);
  benders.monitor().enter_phase("prices");
  search.relax_and_round();
  improve(benders, search);
  return (benders.best() && !suits_the_master(benders.core())) || prove(benders, search);
}

}  // namespace lambdaplan::provision
