#include "lambdaplan/simulate.hpp"

#include "models/plan_reader.hpp"
#include "models/registry.hpp"
#include "models/summary.hpp"
#include "schema/models/simulate.hpp"
#include "schema/models/spare.hpp"

namespace lambdaplan {
namespace simulate {
namespace {

constexpr std::array<std::string_view, 1> methods{"auto"};
constexpr Setting method_option{
    .name = "method", .help = "There is one; see `policy`", .kind = Kind::text, .choices = methods};
constexpr Setting simulated_plan =
    option::from("Keeps a groom plan's lightpaths lit, or replays a spare plan's demands");

std::string with_interval(const Estimate& share) {
  return fmt::format("{:.4g}% ± {:.2g}%", 100 * share.mean, 100 * share.half_width);
}

Lines describe_replay(const Plan& plan) {
  const Replay& replay = *plan.replay;
  const std::string measured =
      replay.mttr
          ? fmt::format("{:.5g} ± {:.2g} until the first rejection, over {}", replay.mttr->mean,
                        replay.mttr->half_width, counted(plan.blocked, "trial"))
          : fmt::format("no rejection in a time of {:.5g}", replay.time_simulated);
  return {summary_line("Measured", measured),
          summary_line(
              "Estimated",
              replay.estimated_mttr
                  ? fmt::format("{:.5g} by the plan, which takes each demand's time as exponential",
                                *replay.estimated_mttr)
                  : "no rejection")};
}

Lines summarise(const Instance& instance, const Plan& plan) {
  if (plan.replay) return describe_replay(plan);
  Lines lines{summary_line("Blocking", fmt::format("{} of the requests, and {} of the bandwidth",
                                                   with_interval(plan.blocking),
                                                   with_interval(plan.bandwidth_blocking)))};
  constexpr std::size_t most_classes_shown = 8;
  for (std::size_t index = 0; index < plan.classes.size() && plan.classes.size() > 1; ++index) {
    if (plan.classes.size() > most_classes_shown && index > 0 && index + 1 < plan.classes.size()) {
      continue;
    }
    lines.push_back(summary_line(fmt::format("Size {:.5g}", plan.classes[index].value),
                                 with_interval(plan.classes[index].blocking)));
  }
  if (plan.fairness_ratio && plan.classes.size() > 1) {
    lines.push_back(summary_line(
        "Fairness",
        fmt::format("the smallest flows are blocked {:.3g} times as often as the largest",
                    *plan.fairness_ratio)));
  }
  if (key::rearrange.truth(key::simulate.section(instance))) {
    lines.push_back(summary_line("Moved", counted(plan.moves, "flow")));
  }
  Ranking fullest;
  for (std::size_t link = 0; link < plan.link_use.size(); ++link) {
    fullest.emplace_back(100 * plan.link_use[link],
                         fmt::format("{} - {}", label(instance.nodes[instance.links[link].source]),
                                     label(instance.nodes[instance.links[link].target])));
  }
  lines.push_back(summary_line("Fullest", "percent of a link's channels: " + highest(fullest)));
  return lines;
}

Result run_simulation(const Problem& problem, const Context& context) {
  const Plan plan = solve(problem, {}, context);
  if (!plan.outcome.has_plan()) return {save(problem, plan), {}};
  const Run& how = plan.outcome.run;
  Lines lines = summarise(problem.instance(), plan);
  lines.insert(
      lines.begin(),
      fmt::format("{}: {} under {} in {:.1f} s{}; intervals are 95%", problem.instance().name,
                  counted(plan.offered, plan.replay ? "event" : "request"), how.method, how.seconds,
                  how.stopped_by == StopReason::requests ? "" : ", cut short"));
  return {save(problem, plan), std::move(lines)};
}

Job prepare_job(Request request, Notes& notes) {
  const Problem problem = request.earlier
                              ? Problem(std::move(request.instance), notes, *request.earlier)
                              : Problem(std::move(request.instance), notes);
  return {[=](const Context& context) { return run_simulation(problem, context); }};
}

/// A spare plan is for its own demands, in its own units.
bool replays(const SavedPlan& earlier) {
  return earlier.instance && earlier.model == key::spare.model;
}

}  // namespace
}  // namespace simulate

Model simulate_model() {
  return {.schema = &key::simulate,
          .help = "Lets flows come and go, and measures how often they are blocked",
          .options = {&simulate::method_option},
          .prepare = simulate::prepare_job,
          .content = report::simulate_content,
          .earlier = &simulate::simulated_plan,
          .replays = simulate::replays};
}

}  // namespace lambdaplan
