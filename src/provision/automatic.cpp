// Prices find the bound and the plans. The cut master then closes the gap, as far as it can.
#include <algorithm>
#include <set>

#include "network/setting.hpp"
#include "provision/cut_master.hpp"
#include "provision/design_search.hpp"
#include "provision/methods.hpp"

namespace lambdaplan::provision {
namespace {

void improve(Negotiation& negotiation, DesignSearch& search) {
  optim::Monitor& monitor = negotiation.monitor();
  monitor.enter_phase("redesign");
  const double until = monitor.after(0.7);
  const int patience = negotiation.core().links();
  for (int failures = 0; failures < patience && negotiation.best() && !monitor.stop_reason() &&
                         monitor.spent() < until;) {
    failures = search.redesign_a_region() ? 0 : failures + 1;
  }
}

/// Benders rounds, with one cut for each network. Each design of the master is settled by prices
/// before the next, so the master does not come back to it. Returns false if there is no plan.
bool prove(Negotiation& negotiation, DesignSearch& search) {
  optim::Monitor& monitor = negotiation.monitor();
  monitor.enter_phase("master");
  const Scope scope = widest_scope(negotiation);
  std::set<std::vector<ByPipe>> proposed;
  constexpr int patience = 3;
  for (int failures = 0; failures < patience && !monitor.stop_reason();) {
    CutMaster master(negotiation, scope, Cuts::for_each_network);
    for (const std::vector<Lesson>& round : negotiation.lessons()) master.add(round);
    const double gap = negotiation.gap();
    const MasterResult result = master.solve(
        {.time_share = 0.25,
         .nodes = 300 << failures,
         .absolute_gap = std::max(negotiation.target() / 4, gap == unlimited ? 0 : gap / 10)});
    if (result.bound == -unlimited) return negotiation.best().has_value();
    negotiation.offer_bound(result.bound);
    if (!result.supply) break;
    if (negotiation.propose(*result.supply)) search.settle(*result.supply);
    const bool is_new = proposed.insert(result.supply->sizes).second;
    if (negotiation.gap() >= gap && (!is_new || !result.finished)) ++failures;
  }
  return true;
}

}  // namespace

bool run_automatic(Negotiation& negotiation) {
  DesignSearch search(negotiation);
  negotiation.monitor().enter_phase("prices");
  search.relax_and_round();
  improve(negotiation, search);
  return prove(negotiation, search);
}

}  // namespace lambdaplan::provision
