#include "lambdaplan/wireless.hpp"

#include "cli/flags.hpp"
#include "cli/model_run.hpp"
#include "network/schemas/wireless.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting wireless_method = flag::method(key::wireless_methods);
constexpr Setting epsilon{.name = "epsilon",
                          .help = "For blossom: the relative accuracy of the flows",
                          .range = {.least = 1e-4, .most = 0.9},
                          .fallback = wireless::Options().epsilon};
constexpr Setting cuts{.name = "cuts",
                       .help = "For blossom: the most blossom inequalities to add",
                       .kind = Kind::whole,
                       .fallback = wireless::Options().cuts};

Lines summarise(const Instance& instance, const wireless::Plan& plan) {
  if (plan.routes.empty()) return {summary_line("Carried", "nothing")};
  double carried = 0;
  double hops = 0;
  for (const wireless::Route& route : plan.routes) {
    carried += route.amount;
    hops += route.amount * static_cast<double>(route.nodes.size() - 1);
  }
  const Fields& section = key::wireless.section(instance);
  Ranking busiest;
  for (const Node& node : instance.nodes) busiest.emplace_back(0, label(node));
  double active = 0;
  for (const wireless::Slot& slot : plan.schedule) {
    for (const wireless::Transmission& transmission : slot.transmissions) {
      active += slot.share;
      for (const int node : {transmission.source, transmission.target}) {
        busiest[node].first +=
            100 * slot.share / key::radios.number(instance.nodes[node].fields, section);
      }
    }
  }
  return {summary_line("Carried",
                       fmt::format("{} units on {}, over {:.2f} hops on average", figure(carried),
                                   counted(plan.routes.size(), "route"), hops / carried)),
          summary_line("Schedule", fmt::format("{}, with {:.1f} transmissions at once on average",
                                               counted(plan.schedule.size(), "slot"), active)),
          summary_line("Busiest", "percent of radio time: " + highest(busiest))};
}

Exit run_wireless(ModelRun& run) {
  const auto problem = run.problem<wireless::Problem>();
  if (run.only_exports([&] { return to_mps(problem); })) return Exit::done;
  const wireless::Options options{
      static_cast<wireless::Method>(wireless_method.choice(run.flags())),
      epsilon.number(run.flags()), as_count(cuts.number(run.flags()))};
  const wireless::Plan plan = wireless::solve(problem, options, run.start_solving());
  return run.finish(plan.outcome, wireless::save(problem, plan), "Multiple",
                    summarise(problem.instance(), plan));
}

}  // namespace

Command wireless_command() {
  return model_command(
      key::wireless,
      "Routes and schedules a wireless mesh, to carry the largest multiple of its demands",
      {&wireless_method, &epsilon, &cuts, &flag::export_mps}, run_wireless);
}

}  // namespace lambdaplan::cli
