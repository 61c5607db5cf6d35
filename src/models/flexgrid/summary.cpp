#include "models/flexgrid/summary.hpp"

#include <algorithm>
#include <set>

#include "models/flexgrid/survey.hpp"
#include "models/summary.hpp"
#include "schema/models/flexgrid.hpp"
#include "schema/plan.hpp"

namespace lambdaplan::flexgrid {
namespace {

/// With its limits, where they may be why it has too few routes.
std::string name_of_blocked(const Instance& instance, const Demand& demand,
                            std::string_view reason) {
  std::string name = printable(demand.id);
  if (reason != "no route" && reason != "no disjoint pair") return name;
  for (const auto& [limit, unit] : {std::pair(&key::max_km, "km"), std::pair(&key::max_ms, "ms")}) {
    if (const double most = limit->number(demand.fields, key::flexgrid.section(instance));
        most != unlimited)
      name += fmt::format(" (within {} {})", figure(most), unit);
  }
  return name;
}

void summarise_traffic(Lines& lines, const SavedPlan& plan, const Survey& survey) {
  const Instance& instance = plan.instance.value();
  // The head of the summary has it, unless some demands have a cost of blocking of their own.
  if (!plan.priorities || relative_gap(plan.priorities->offered, survey.offered_gbps) > 1e-9)
    lines.push_back(summary_line(
        plan.priorities ? "In all" : "Carried",
        fmt::format("{} of the traffic: {} of {} Gbit/s, {} of {}",
                    percent(survey.offered > 0 ? survey.carried_gbps / survey.offered_gbps : 1),
                    figure(survey.carried_gbps), figure(survey.offered_gbps),
                    survey.offered - std::ssize(survey.reasons),
                    counted(survey.offered, "demand"))));
  if (survey.reasons.empty()) return lines.push_back(summary_line("Blocked", "nothing"));
  std::map<std::string, Lines> by_reason;
  for (const auto& [demand, reason] : survey.reasons)
    by_reason[reason].push_back(name_of_blocked(instance, instance.demands[demand], reason));
  std::string_view heading = "Blocked";
  for (const auto& [reason, ids] : by_reason) {
    lines.push_back(summary_line(std::exchange(heading, ""),
                                 fmt::format("{} for {}: {}", ids.size(), reason, first_few(ids))));
  }
}

void summarise_protection(Lines& lines, const Survey& survey) {
  constexpr std::size_t cuts_shown = 12;
  if (!survey.cuts.empty()) {
    lines.push_back(
        summary_line("Bridges", "no way around " + printable(first_few(survey.cuts, cuts_shown))));
  }
  if (survey.shared.empty()) return;
  std::map<std::string, int> demands;
  for (const auto& [demand, shared] : survey.shared) {
    for (const std::string& name : shared) ++demands[name];
  }
  Ranking ranking;
  for (const auto& [name, count] : demands) ranking.emplace_back(count, printable(name));
  lines.push_back(summary_line(
      "Shared", fmt::format("the two routes of {} share what no route avoids, {} in all",
                            counted(survey.shared.size(), "demand"), demands.size())));
  lines.push_back(summary_line("", "for the most demands: " + highest(ranking)));
}

void summarise_materials(Lines& lines, const Instance& instance, const Survey& survey) {
  Lines by_mode;
  int regenerating = 0;
  for (const Survey::ModeUse& mode : survey.modes) {
    regenerating += mode.transceivers.regenerating;
    if (mode.transceivers.all > 0)
      by_mode.push_back(fmt::format("{} of {}", mode.transceivers.all, printable(mode.id)));
  }
  Ranking transceivers;
  Ranking regenerations;
  for (std::size_t node = 0; node < survey.sites.size(); ++node) {
    const Survey::Site& site = survey.sites[node];
    transceivers.emplace_back(site.transceivers.all, label(instance.nodes[node]));
    if (site.regenerations > 0)
      regenerations.emplace_back(site.regenerations, label(instance.nodes[node]));
  }
  constexpr std::size_t modes_shown = 10;
  lines.push_back(summary_line("Transceivers", fmt::format("{}: {}", 2 * survey.carriers.size(),
                                                           first_few(by_mode, modes_shown))));
  lines.push_back(summary_line("", "most at " + highest(transceivers)));
  if (regenerations.empty()) return lines.push_back(summary_line("Regenerators", "none"));
  lines.push_back(summary_line(
      "Regenerators", fmt::format("{} at {}, with {} of those transceivers", survey.regenerations(),
                                  counted(regenerations.size(), "site"), regenerating)));
  lines.push_back(summary_line("", "most at " + highest(regenerations)));
}

void summarise_links(Lines& lines, const Instance& instance, const Survey& survey) {
  Ranking loads;
  Ranking prices;
  for (std::size_t index = 0; index < survey.links.size(); ++index) {
    const Link& link = instance.links[index];
    const std::string name =
        fmt::format("{} {} {}", label(instance.nodes[link.source]), instance.directed ? "->" : "-",
                    label(instance.nodes[link.target]));
    loads.emplace_back(100 * survey.links[index].load(), name);
    prices.emplace_back(survey.links[index].price.value_or(0), name);
  }
  lines.push_back(summary_line("Spectrum", "fullest links, in %: " + highest(loads)));
  if (std::ranges::any_of(prices, [](const auto& price) { return price.first > 0; }))
    lines.push_back(summary_line("", "highest worth of one more slot: " + highest(prices)));
}

/// The three demands whose lightpaths have the least of it.
void summarise_margins(Lines& lines, const Instance& instance, const Survey& survey,
                       std::optional<double> Survey::Carrier::*margin, std::string_view heading,
                       std::string_view unit) {
  std::vector<std::pair<double, int>> margins;
  for (const Survey::Carrier& carrier : survey.carriers) {
    if (carrier.*margin) margins.emplace_back(*(carrier.*margin), carrier.demand);
  }
  std::ranges::sort(margins);
  std::set<int> seen;
  Lines shown;
  for (const auto& [amount, demand] : margins) {
    if (shown.size() < 3 && seen.insert(demand).second)
      shown.push_back(fmt::format("{} ({:.2f})", printable(instance.demands[demand].id), amount));
  }
  if (!shown.empty())
    lines.push_back(summary_line(heading, fmt::format("{}: {}", unit, first_few(shown))));
}

}  // namespace

Lines summarise(const SavedPlan& plan) {
  if (!has_plan(plan)) return {};
  const report::PlanReader reader(plan);
  const Survey survey(reader);
  const Instance& instance = reader.instance;
  Lines lines;
  summarise_traffic(lines, plan, survey);
  summarise_protection(lines, survey);
  if (survey.carriers.empty()) return lines;
  summarise_materials(lines, instance, survey);
  summarise_links(lines, instance, survey);
  summarise_margins(lines, instance, survey, &Survey::Carrier::margin_db, "Margins",
                    "thinnest, in dB above the mode's need");
  summarise_margins(lines, instance, survey, &Survey::Carrier::spare_km, "Reach",
                    "least to spare, in km");
  return lines;
}

}  // namespace lambdaplan::flexgrid
