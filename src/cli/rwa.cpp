#include "lambdaplan/rwa.hpp"

#include <map>

#include "cli/flags.hpp"
#include "cli/model_run.hpp"
#include "network/schemas/rwa.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting rwa_method = flag::method(key::rwa_methods);

Lines summarise(const Instance& instance, const rwa::Plan& plan) {
  if (plan.lightpaths.empty()) return {summary_line("Lightpaths", "none")};
  std::map<std::pair<int, int>, double> loads;
  double hops = 0;
  for (const Lightpath& lightpath : plan.lightpaths) {
    int at = lightpath.source;
    for (const int index : lightpath.links) {
      const Link& link = instance.links[index];
      const int next = link.source == at ? link.target : link.source;
      ++loads[{at, next}];
      ++hops;
      at = next;
    }
  }
  Ranking busiest;
  for (const auto& [ends, load] : loads) {
    busiest.emplace_back(load, pair_name(instance, ends.first, ends.second));
  }
  return {summary_line("Lightpaths",
                       fmt::format("{}, over {:.2f} links on average", plan.lightpaths.size(),
                                   hops / static_cast<double>(plan.lightpaths.size()))),
          summary_line("Busiest", highest(busiest))};
}

Exit run_rwa(ModelRun& run) {
  const auto problem = run.problem<rwa::Problem>();
  const rwa::Options options{static_cast<rwa::Method>(rwa_method.choice(run.flags()))};
  const rwa::Plan plan = rwa::solve(problem, options, run.start_solving());
  return run.finish(plan.outcome, rwa::save(problem, plan), "Wavelengths",
                    summarise(problem.instance(), plan));
}

}  // namespace

Command rwa_command() {
  return model_command(key::rwa, "Routes lightpaths on the fewest wavelengths", {&rwa_method},
                       run_rwa);
}

}  // namespace lambdaplan::cli
