#include "lambdaplan/multiperiod.hpp"

#include "cli/flags.hpp"
#include "cli/model_run.hpp"
#include "network/plan.hpp"
#include "network/schemas/multiperiod.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting multiperiod_method = flag::method(key::multiperiod_methods);
constexpr Setting block_size{.name = "block_size",
                             .help = "For blocks: the demands of one MILP",
                             .kind = Kind::whole,
                             .range = {.least = 1},
                             .fallback = multiperiod::default_block_size};
constexpr Setting compare_designs{
    .name = "compare",
    .help = "Plans under all three strategies, and says what reconfiguring would save",
    .kind = Kind::boolean};

std::string describe_cost(const Outcome& outcome, const Outcome& independent) {
  if (!outcome.has_plan()) return fmt::format("{}: {}", name_of(outcome.status), outcome.reason);
  std::string text =
      fmt::format("{}, with a bound of {}", figure(outcome.objective), figure(outcome.bound));
  if (&outcome != &independent && independent.has_plan() && independent.objective > 0) {
    text += fmt::format("; {:.2f} times independent", outcome.objective / independent.objective);
  }
  return text;
}

Lines describe_comparison(const multiperiod::Comparison& all) {
  Lines lines{summary_line("independent", describe_cost(all.independent, all.independent)),
              summary_line("joint", describe_cost(all.joint, all.independent)),
              summary_line("peak", describe_cost(all.peak, all.independent))};
  if (all.joint.has_plan() && all.independent.has_plan() && all.joint.objective > 0) {
    lines.push_back(summary_line(
        "Saving",
        fmt::format(
            "reconfiguring for each period would save {} of the joint plan's cost, and at most {}",
            percent(1 - all.independent.objective / all.joint.objective),
            percent(1 - all.independent.bound / all.joint.objective))));
  }
  return lines;
}

Lines summarise(const multiperiod::Plan& plan) {
  if (!plan.outcome.has_plan()) return {};
  double lightpaths = 0;
  double links = 0;
  double routed = 0;
  double hops = 0;
  for (const multiperiod::Configuration& configuration : plan.configurations) {
    lightpaths += static_cast<double>(configuration.lightpaths.size());
    for (const Lightpath& lightpath : configuration.lightpaths) {
      links += static_cast<double>(lightpath.links.size());
    }
    for (const multiperiod::Route& route : configuration.routes) {
      routed += route.share;
      hops += route.share * static_cast<double>(route.lightpaths.size());
    }
  }
  const std::size_t count = plan.configurations.size();
  Lines lines{
      summary_line("Lightpaths",
                   fmt::format("{}{}, over {:.2f} links each",
                               figure(rounded(lightpaths / static_cast<double>(count), 5)),
                               count > 1 ? fmt::format(" in the mean of {} periods", count) : "",
                               links / std::max(lightpaths, 1.0))),
      summary_line("Routes", fmt::format("a demand rides {:.2f} lightpaths on average",
                                         hops / std::max(routed, 1.0)))};
  if (plan.comparison) {
    std::ranges::copy(describe_comparison(*plan.comparison), std::back_inserter(lines));
  }
  return lines;
}

Exit run_multiperiod(ModelRun& run) {
  const auto problem = run.problem<multiperiod::Problem>();
  if (run.only_exports([&] { return to_mps(problem); })) return Exit::done;
  const multiperiod::Options options{
      static_cast<multiperiod::Method>(multiperiod_method.choice(run.flags())),
      as_count(block_size.number(run.flags())), compare_designs.truth(run.flags())};
  const multiperiod::Plan plan = multiperiod::solve(problem, options, run.start_solving());
  if (plan.comparison && !plan.outcome.has_plan()) {
    for (const std::string& line : describe_comparison(*plan.comparison)) complain("note", line);
  }
  return run.finish(plan.outcome, multiperiod::save(problem, plan), "Cost", summarise(plan));
}

}  // namespace

Command multiperiod_command() {
  return model_command(
      key::multiperiod, "Plans lightpaths and routes for traffic that changes through the day",
      {&multiperiod_method, &block_size, &compare_designs, &flag::export_mps}, run_multiperiod);
}

}  // namespace lambdaplan::cli
