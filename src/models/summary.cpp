#include "models/summary.hpp"

#include <algorithm>

#include "schema/plan.hpp"

namespace lambdaplan {
namespace {

std::string_view ending(StopReason reason) {
  switch (reason) {
    case StopReason::gap:
      return "reached the gap";
    case StopReason::time_limit:
      return "stopped at the time limit";
    case StopReason::iterations:
      return "stopped at the iteration limit";
    case StopReason::interrupt:
      return "was interrupted";
    default:
      return "stopped improving";
  }
}

/// Near the default target of 0.01%, two decimals would not show which side of it a gap is on.
std::string gap_in_percent(double gap) {
  return gap >= 5e-5 && gap < 1.5e-4 ? fmt::format("{:.4f}%", 100 * gap) : percent(gap);
}

Lines headline(const Outcome& outcome, const SavedPlan& plan, std::string_view objective) {
  const Run& run = outcome.run;
  const std::string proof = plan.gap ? fmt::format("the proven bound is {}, a gap of {}",
                                                   figure(outcome.bound), gap_in_percent(*plan.gap))
                                     : "there is no bound yet";
  return {fmt::format("{}: {} plan, verified; {} {} after {:.1f} s", plan.instance->name,
                      name_of(outcome.status), run.method, ending(run.stopped_by), run.seconds),
          summary_line(objective, fmt::format("{}; {}", figure(outcome.objective), proof))};
}

}  // namespace

Result result_of(const Outcome& outcome, SavedPlan plan, std::string_view objective,
                 const Lines& details) {
  Lines summary = outcome.has_plan() ? headline(outcome, plan, objective) : Lines();
  summary.insert(summary.end(), details.begin(), details.end());
  return {std::move(plan), std::move(summary)};
}

std::string summary_line(std::string_view heading, std::string_view text) {
  return fmt::format("  {:<13}{}", heading, text);
}

std::string highest(Ranking ranking) {
  std::ranges::stable_sort(ranking, std::greater(), &Ranking::value_type::first);
  Lines shown;
  for (const auto& [amount, name] : ranking) {
    if (shown.size() == 3 || amount <= 0) break;
    shown.push_back(fmt::format("{} ({})", name, figure(rounded(amount, amount < 100 ? 3 : 6))));
  }
  return shown.empty() ? "none" : first_few(shown);
}

std::string pair_name(const Instance& instance, int source, int target) {
  return fmt::format("{} -> {}", label(instance.nodes[source]), label(instance.nodes[target]));
}

}  // namespace lambdaplan
