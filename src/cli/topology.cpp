#include "lambdaplan/topology.hpp"

#include <numeric>

#include "cli/flags.hpp"
#include "cli/model_run.hpp"
#include "lambdaplan/io.hpp"
#include "network/schemas/topology.hpp"

namespace lambdaplan::cli {
namespace {

constexpr std::array<std::string_view, 2> change_counts{"links", "pairs"};
constexpr Setting topology_method = flag::method(key::topology_methods);
constexpr Setting paths{.name = "paths",
                        .help = "For milp: prunes to this many shortest paths, if above 0",
                        .kind = Kind::whole,
                        .range = {.most = 1000},
                        .fallback = 0};
constexpr Setting earlier_topology{
    .name = "from",
    .help = "Reconfigures this plan's topology with the fewest changes",
    .kind = Kind::text};
constexpr Setting changes{
    .name = "changes",
    .help = "With --from: counts a lightpath's change on each of its links, or once",
    .kind = Kind::text,
    .choices = change_counts};
constexpr Setting slack{.name = "slack",
                        .help = "With --from: the share by which the hop count may worsen",
                        .fallback = 0};

Lines summarise(const Instance& instance, const topology::Plan& plan) {
  if (!plan.outcome.has_plan()) return {};
  double total = 0;
  double direct = 0;
  Ranking transit;
  for (const Node& node : instance.nodes) transit.emplace_back(0, label(node));
  for (const topology::Route& route : plan.routes) {
    total += route.amount;
    direct += route.nodes.size() == 2 ? route.amount : 0;
    for (std::size_t stop = 1; stop + 1 < route.nodes.size(); ++stop) {
      transit[route.nodes[stop]].first += route.amount;
    }
  }
  const topology::Utilisation& used = plan.utilisation;
  std::string shares = percent(used.wavelengths) + " of the wavelengths";
  if (used.transmitters) {
    shares += fmt::format(", {} of the transmitters", percent(*used.transmitters));
  }
  if (used.receivers) shares += fmt::format(", {} of the receivers", percent(*used.receivers));
  Lines lines{
      summary_line(
          "Lightpaths",
          fmt::format("{}, with {}; {} of the traffic rides just one", plan.lightpaths.size(),
                      counted(std::accumulate(plan.converters.begin(), plan.converters.end(), 0),
                              "wavelength converter"),
                      percent(direct / total))),
      summary_line("In use", shares),
      summary_line("Balance",
                   fmt::format("about {:.1f} transceivers a node would fill the wavelengths",
                               used.balanced_transceivers)),
      summary_line("Transit", highest(transit))};
  if (const auto& changed = plan.reconfiguration) {
    lines.push_back(summary_line(
        "Changes", fmt::format("add {} and remove {}, which is {} by links and {} by pairs; the "
                               "best hop count found is {}",
                               counted(changed->added.size(), "lightpath"), changed->removed.size(),
                               counted(changed->link_changes, "change"), changed->pair_changes,
                               figure(changed->best_objective))));
  }
  return lines;
}

Exit run_topology(ModelRun& run) {
  const Fields& flags = run.flags();
  for (const Setting* const setting : {&changes, &slack}) {
    if (flags.contains(setting->name) && !flags.contains(earlier_topology.name)) {
      refuse("{} needs --from", setting->flag());
    }
  }
  topology::Options options{.method = static_cast<topology::Method>(topology_method.choice(flags)),
                            .paths = as_count(paths.number(flags)),
                            .changes = static_cast<topology::Changes>(changes.choice(flags)),
                            .slack = slack.number(flags)};
  if (options.paths > 0 && options.method != topology::Method::milp) {
    refuse("--paths needs --method milp");
  }
  const auto problem = run.problem<topology::Problem>();
  if (run.only_exports([&] { return to_mps(problem); })) return Exit::done;
  if (flags.contains(earlier_topology.name))
    options.from = read_plan(earlier_topology.text(flags), run.notes());
  const topology::Plan plan = topology::solve(problem, options, run.start_solving());
  return run.finish(plan.outcome, topology::save(problem, plan), "Mean hops",
                    summarise(problem.instance(), plan));
}

}  // namespace

Command topology_command() {
  return model_command(
      key::topology, "Designs or reconfigures the virtual topology with the fewest hops",
      {&topology_method, &paths, &earlier_topology, &changes, &slack, &flag::export_mps},
      run_topology);
}

}  // namespace lambdaplan::cli
