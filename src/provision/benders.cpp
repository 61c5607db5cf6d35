// The published loop of Section IV-C.
#include <algorithm>

#include "network/setting.hpp"
#include "provision/core_paths.hpp"
#include "provision/cut_master.hpp"
#include "provision/methods.hpp"

namespace lambdaplan::provision {
namespace {

/// Section III-D starts from pipes too large to bind.
Supply largest_pipes(Negotiation& negotiation) {
  const Core& core = negotiation.core();
  Supply supply{core.most_wavelengths, PipePaths(core.pipes.size()), {}};
  negotiation.router().search(core.unit_costs());
  for (int pipe = 0; pipe < std::ssize(core.pipes); ++pipe) {
    const double ceiling = negotiation.ceilings()[pipe];
    if (ceiling > 0) supply.paths[pipe] = {{negotiation.router().path(pipe), ceiling}};
  }
  for (int network = 0; network < negotiation.networks(); ++network) {
    supply.sizes.push_back(negotiation.network(network).ceilings);
  }
  return supply;
}

}  // namespace

Scope widest_scope(const Negotiation& negotiation) {
  Scope scope = Scope::all_of(negotiation.core());
  scope.is_integral = true;
  if (negotiation.core().rule != Rule::split) {
    scope.paths = all_paths(negotiation.core(), negotiation.ceilings());
  }
  return scope;
}

bool run_benders(Negotiation& negotiation) {
  negotiation.monitor().enter_phase("benders");
  Supply supply = largest_pipes(negotiation);
  if (!negotiation.propose(supply)) return true;
  CutMaster master(negotiation, widest_scope(negotiation), Cuts::summed);
  for (;;) {
    master.add(negotiation.lessons().back());
    const MasterResult result =
        master.solve({.time_share = 0.2, .absolute_gap = negotiation.target() / 4});
    if (result.bound == -unlimited) return negotiation.best().has_value();
    negotiation.offer_bound(result.bound);
    if (!result.supply || *result.supply == supply) return true;
    supply = *result.supply;
    negotiation.set_tolerance(negotiation.target() / 4);
    if (!negotiation.propose(supply)) return true;
  }
}

}  // namespace lambdaplan::provision
