#include "base/text.hpp"
#include "models/groom/guide.hpp"
#include "models/groom/methods.hpp"
#include "multilayer/certificate.hpp"
#include "multilayer/relaxation.hpp"
#include "optical/lightpath_pricer.hpp"
#include "schema/models/groom.hpp"

namespace lambdaplan::groom {
namespace {

/// The paper's multipliers in the form that `verify` checks. That takes one round of pricing, which
/// is made even after the run has ended.
multilayer::Proof proof_from(const Data& data, const Planes& planes, const Multipliers& prices,
                             Context context) {
  context.stop = {.time_limit = unlimited};
  optim::Monitor monitor(context, optim::Sense::maximise);
  multilayer::Relaxation relaxation(data, planes, prices, monitor);
  relaxation.prove({});
  return relaxation.proof();
}

}  // namespace

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const Data& data = problem.data();
  optim::Monitor monitor(context, optim::Sense::maximise);
  const Start start =
      options.warm_start
          ? at_place("`warm_start`", [&] { return warm_start(data, *options.warm_start); })
          : Start{Design(data), std::nullopt};
  monitor.enter_phase("start");
  monitor.offer_bound(data.ideal_profit());
  Incumbent best(monitor);
  best.offer(start.design);

  const Planes planes = affordable_planes(data.fibres);
  multilayer::Proof proof(data, planes.count);
  const bool has_work = !monitor.expired() && !data.flows.empty();
  if (has_work && options.method == Method::lagrangian) {
    const Multipliers prices = solve_lagrangian(data, planes, start, best, monitor);
    best.plan.prices = to_prices(data, planes, prices);
    if (options.certificate) proof = proof_from(data, planes, prices, context);
  } else {
    if (has_work) proof = solve_automatically(data, planes, start, best, monitor);
    best.plan.prices = to_prices(data, planes, proof.prices);
  }
  if (options.certificate)
    best.plan.certificate = certificate_of(data, data.instance, planes, proof);
  monitor.enter_phase("end");
  monitor.report();
  best.plan.outcome = monitor.outcome(key::groom_methods.at(static_cast<int>(options.method)));
  return std::move(best.plan);
}

}  // namespace lambdaplan::groom
