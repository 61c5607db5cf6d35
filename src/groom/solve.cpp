#include "groom/guide.hpp"
#include "groom/methods.hpp"
#include "network/limits.hpp"
#include "network/schemas/groom.hpp"

namespace lambdaplan::groom {

Plan solve(const Problem& problem, const Options& options, const Context& context) {
  const Data& data = problem.data();
  optim::Monitor monitor(context, optim::Sense::maximise);
  const Start start = options.warm_start ? warm_start(data, *options.warm_start)
                                         : Start{Design(data), std::nullopt};
  monitor.enter_phase("start");
  monitor.offer_bound(data.ideal_profit());
  Incumbent best(monitor);
  best.offer(start.design);

  if (monitor.expired() || data.flows.empty()) {
    best.plan.prices = zero_prices(data.instance);
  } else if (options.method == Method::lagrangian) {
    best.plan.prices = solve_lagrangian(data, start, best, monitor);
  } else {
    best.plan.prices = solve_automatically(data, start, best, monitor);
  }
  monitor.enter_phase("end");
  monitor.report();
  best.plan.outcome = monitor.outcome(key::groom_methods.at(static_cast<int>(options.method)));
  return std::move(best.plan);
}

}  // namespace lambdaplan::groom
