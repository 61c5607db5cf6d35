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

std::string with_bound(std::string_view text, const Bounded& bounded, std::string_view scope = "") {
  return fmt::format("{}; the proven bound{} is {}, a gap of {}", text, scope,
                     figure(bounded.bound), gap_in_percent(bounded.gap()));
}

Lines headline(const Outcome& outcome, const SavedPlan& plan, std::string_view objective) {
  const Run& run = outcome.run;
  const std::string title =
      fmt::format("{}: {} plan, verified; {} {} after {:.1f} s", plan.instance->name,
                  name_of(outcome.status), run.method, ending(run.stopped_by), run.seconds);
  if (!outcome.priorities) {
    const std::string value = figure(outcome.objective);
    return {title,
            summary_line(objective, plan.gap ? with_bound(value, {outcome.objective, outcome.bound})
                                             : value + "; there is no bound yet")};
  }
  const auto& [offered, carried, cost] = *outcome.priorities;
  const std::string share = fmt::format(
      "{} of the traffic: {} of {} {}", share_in_percent(carried.value, offered),
      figure(carried.value), figure(offered), plan.instance->unit_gbps == 1 ? "Gbit/s" : "units");
  return {title, summary_line("Carried", with_bound(share, carried)),
          summary_line("Cost", with_bound(figure(cost.value), cost, " for carrying as much"))};
}

}  // namespace

Result result_of(const Outcome& outcome, SavedPlan plan, std::string_view objective,
                 const Lines& details) {
  Lines summary = outcome.has_plan() ? headline(outcome, plan, objective) : Lines();
  summary.insert(summary.end(), details.begin(), details.end());
  return {std::move(plan), std::move(summary)};
}

std::string share_in_percent(double part, double whole) {
  return percent(part >= whole ? 1 : std::min(0.9999, part / whole));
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
