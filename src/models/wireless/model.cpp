#include "lambdaplan/wireless.hpp"

#include "models/plan_reader.hpp"
#include "models/registry.hpp"
#include "models/summary.hpp"
#include "models/wireless/data.hpp"
#include "schema/models/wireless.hpp"

namespace lambdaplan {
namespace wireless {
namespace {

constexpr Setting method_option = option::method(key::wireless_methods);
constexpr Setting epsilon{.name = "epsilon",
                          .help = "For blossom: the relative accuracy of the flows",
                          .range = {.least = 1e-4, .most = 0.9},
                          .fallback = Options().epsilon};
constexpr Setting cuts{.name = "cuts",
                       .help = "For blossom: the most blossom inequalities to add",
                       .kind = Kind::whole,
                       .fallback = Options().cuts};

Lines summarise(const Instance& instance, const Plan& plan) {
  if (plan.routes.empty()) return {summary_line("Carried", "nothing")};
  double carried = 0;
  double hops = 0;
  for (const Route& route : plan.routes) {
    carried += route.amount;
    const bool starts_at_uplink = key::added_node.truth(instance.nodes[route.nodes.front()].fields);
    hops += route.amount * static_cast<double>(route.nodes.size() - (starts_at_uplink ? 2 : 1));
  }
  const Fields& section = key::wireless.section(instance);
  Ranking busiest;
  for (const Node& node : instance.nodes) busiest.emplace_back(0, label(node));
  double active = 0;
  for (const Slot& slot : plan.schedule) {
    for (const Transmission& transmission : slot.transmissions) {
      active += slot.share;
      for (const int node : {transmission.source, transmission.target}) {
        busiest[node].first +=
            100 * slot.share / key::radios.number(instance.nodes[node].fields, section);
      }
    }
  }
  std::erase_if(busiest, [](const auto& node) { return node.first == 0; });
  return {summary_line("Carried",
                       fmt::format("{} units on {}, over {:.2f} hops on average", figure(carried),
                                   counted(plan.routes.size(), "route"), hops / carried)),
          summary_line("Schedule", fmt::format("{}, with {:.1f} transmissions at once on average",
                                               counted(plan.schedule.size(), "slot"), active)),
          summary_line("Busiest", busiest.empty() ? "no radio is in use"
                                                  : "percent of radio time: " + highest(busiest))};
}

Job prepare_job(Request request, Notes& notes) {
  const Options options{static_cast<Method>(method_option.choice(request.settings)),
                        epsilon.number(request.settings), as_count(cuts.number(request.settings)),
                        option::certificate.truth(request.settings)};
  const Problem problem(std::move(request.instance), notes);
  const auto run = [=](const Context& context) {
    const Plan plan = solve(problem, options, context);
    return result_of(plan.outcome, save(problem, plan), "Multiple",
                     summarise(problem.instance(), plan));
  };
  return {run, [=] { return exact_program(problem.data()); }};
}

}  // namespace
}  // namespace wireless

Model wireless_model() {
  return {
      .schema = &key::wireless,
      .help = "Routes and schedules a wireless mesh, to carry the largest multiple of its demands",
      .options = {&wireless::method_option, &wireless::epsilon, &wireless::cuts,
                  &option::certificate},
      .prepare = wireless::prepare_job,
      .content = report::wireless_content,
      .exports = true};
}

}  // namespace lambdaplan
