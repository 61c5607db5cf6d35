#include "lambdaplan/rwa.hpp"

#include <map>

#include "models/plan_reader.hpp"
#include "models/registry.hpp"
#include "models/summary.hpp"
#include "schema/models/rwa.hpp"

namespace lambdaplan {
namespace rwa {
namespace {

constexpr Setting method_option = option::method(key::rwa_methods);

Lines summarise(const Instance& instance, const Plan& plan) {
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

Job prepare_job(Request request, Notes& notes) {
  const Options options{static_cast<Method>(method_option.choice(request.settings)),
                        option::certificate.truth(request.settings)};
  const Problem problem(std::move(request.instance), notes);
  const auto run = [=](const Context& context) {
    const Plan plan = solve(problem, options, context);
    return result_of(plan.outcome, save(problem, plan), "Wavelengths",
                     summarise(problem.instance(), plan));
  };
  return {run};
}

}  // namespace
}  // namespace rwa

Model rwa_model() {
  return {.schema = &key::rwa,
          .help = "Routes lightpaths on the fewest wavelengths",
          .options = {&rwa::method_option, &option::certificate},
          .prepare = rwa::prepare_job,
          .content = report::rwa_content};
}

}  // namespace lambdaplan
