#include "base/text.hpp"
#include "models/groom/exact_model.hpp"
#include "models/groom/lagrangian.hpp"
#include "models/groom/prices.hpp"
#include "models/groom/warm_start.hpp"
#include "multilayer/certificate.hpp"
#include "multilayer/preparation.hpp"
#include "schema/models/groom.hpp"

namespace lambdaplan::groom {
namespace {

multilayer::ExactSolver wavelength_solver(const Data& data) {
  return [&data](const multilayer::Solution* /*start*/, std::size_t most_columns,
                 const optim::LinearLimits& limits,
                 optim::Monitor& monitor) -> std::optional<multilayer::ExactResult> {
    ExactModel exact(data);
    if (exact.columns() > static_cast<double>(most_columns) || !monitor.next_iteration())
      return std::nullopt;
    monitor.enter_phase("exact");
    monitor.report();
    optim::LinearModel program = exact.build();
    const double factor = scale_costs(data, program);
    const optim::LinearResult result = optim::LinearSolver(program).solve(monitor, limits);
    if (result.values.empty()) return {{std::nullopt, result.bound / factor, result.finished}};
    return {{without_idle_lightpaths(data, exact.design(result.values).solution()),
             result.bound / factor, result.finished}};
  };
}

/// The paper's multipliers in the form that `verify` checks. That takes one round of pricing, which
/// is made even after the run has ended.
multilayer::Proof proof_from(const Data& data, const Multipliers& prices, Context context) {
  context.stop = {.time_limit = unlimited};
  optim::Monitor monitor(context, optim::Sense::maximise);
  return monitor.outlasting_the_device([&] {
    multilayer::Relaxation relaxation(data, data.planes, prices, monitor);
    relaxation.prove({});
    return relaxation.proof();
  });
}

}  // namespace

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const Data& data = problem.data();
  multilayer::Start start;
  if (options.warm_start)
    start = at_place("`warm_start`", [&] { return warm_start(data, *options.warm_start); });
  const bool is_published = options.method == Method::lagrangian;
  const multilayer::Result result =
      multilayer::solve(data, key::groom_methods.at(static_cast<int>(options.method)),
                        is_published ? lagrangian_method(data, start)
                                     : automatic_method(data, start, wavelength_solver(data)),
                        context);
  Plan plan{result.outcome,
            lightpaths_of(data, result.solution),
            {},
            to_prices(data, data.planes, result.proof.prices)};
  for (const multilayer::Ride& ride : result.solution.rides)
    plan.routes.push_back({ride.demand, as_count(ride.share), ride.lightpaths});
  if (options.certificate) {
    plan.certificate = certificate_of(data, is_published && !data.active.empty()
                                                ? proof_from(data, result.proof.prices, context)
                                                : result.proof);
  }
  return plan;
}

}  // namespace lambdaplan::groom
