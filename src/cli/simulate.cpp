#include "lambdaplan/simulate.hpp"

#include "cli/flags.hpp"
#include "cli/model_run.hpp"
#include "lambdaplan/io.hpp"
#include "network/schemas/simulate.hpp"
#include "network/schemas/spare.hpp"

namespace lambdaplan::cli {
namespace {

constexpr std::array<std::string_view, 1> methods{"auto"};
constexpr Setting simulate_method{
    .name = "method", .help = "There is one; see --policy", .kind = Kind::text, .choices = methods};
constexpr Setting simulated_plan{
    .name = "from",
    .help = "Keeps a groom plan's lightpaths lit, or replays a spare plan's demands",
    .kind = Kind::text};

std::string with_interval(const simulate::Estimate& share) {
  return fmt::format("{:.4g}% ± {:.2g}%", 100 * share.mean, 100 * share.half_width);
}

Lines describe_replay(const simulate::Plan& plan) {
  const simulate::Replay& replay = *plan.replay;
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

Lines summarise(const Instance& instance, const simulate::Plan& plan) {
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
    fullest.emplace_back(100 * plan.link_use[link], printable(instance.links[link].id));
  }
  lines.push_back(summary_line("Fullest", "percent of a link's channels: " + highest(fullest)));
  return lines;
}

simulate::Problem read_problem(ModelRun& run) {
  const std::string& file = run.arguments().file;
  if (!run.flags().contains(simulated_plan.name)) {
    if (file.empty()) refuse("give the network as FILE, or a plan with --from");
    return run.problem<simulate::Problem>();
  }
  const SavedPlan plan = read_plan(simulated_plan.text(run.flags()), run.notes());
  // A spare plan is for its own demands, in its own units.
  const bool has_own = plan.instance && plan.model == key::spare.model;
  if (has_own && !file.empty()) {
    run.notes().remarks.emplace_back("the demands are those of the spare plan");
  }
  return run.problem_in<simulate::Problem>(
      file.empty() || has_own ? simulated_plan.text(run.flags()) : file, plan);
}

Exit run_simulate(ModelRun& run) {
  const simulate::Problem problem = read_problem(run);
  const simulate::Plan plan = simulate::solve(problem, {}, run.start_solving());
  const SavedPlan saved = simulate::save(problem, plan);
  if (!plan.outcome.has_plan()) return run.finish_without_plan(plan.outcome, saved);
  const Run& how = plan.outcome.run;
  Lines lines = summarise(problem.instance(), plan);
  lines.insert(
      lines.begin(),
      fmt::format("{}: {} under {} in {:.1f} s{}; intervals are 95%", problem.instance().name,
                  counted(plan.offered, plan.replay ? "event" : "request"), how.method, how.seconds,
                  how.stopped_by == StopReason::requests ? "" : ", cut short"));
  return run.finish_with(saved, std::move(lines));
}

}  // namespace

Command simulate_command() {
  Command command = model_command(key::simulate,
                                  "Lets flows come and go, and measures how often they are blocked",
                                  {&simulate_method, &simulated_plan}, run_simulate);
  command.file_help = "The network, in any supported format. With --from it may be left out";
  command.file_is_optional = true;
  return command;
}

}  // namespace lambdaplan::cli
