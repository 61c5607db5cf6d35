#include <algorithm>

#include "lambdaplan/verify.hpp"
#include "models/plan_reader.hpp"
#include "report/markup.hpp"
#include "report/pages.hpp"
#include "report/pictures.hpp"
#include "schema/plan.hpp"

namespace lambdaplan {
namespace report {
namespace {

constexpr std::size_t rows_shown = 8;

std::string tile(std::string name, std::string_view figure) {
  std::ranges::replace(name, '_', ' ');
  return fmt::format("<div><b>{}</b>{}</div>", escaped(figure), escaped(name));
}

std::string tiles(const SavedPlan& plan, const Content& content) {
  std::string all = tile(content.objective_name, readable(plan.objective.value_or(0)));
  if (plan.bound) {
    all += tile("proven bound", readable(*plan.bound)) +
           tile("gap", fmt::format("{:.2f}%",
                                   100 * relative_gap(plan.objective.value_or(0), *plan.bound)));
  }
  for (const auto& [name, value] : content.figures) {
    const bool is_share = name.ends_with("_share") || name.ends_with("_load");
    all += tile(name, is_share ? fmt::format("{:.1f}%", 100 * *value.get<double>())
                               : readable(*value.get<double>()));
  }
  return fmt::format("<div class=\"tiles\">{}</div>\n", all);
}

std::string convergence(const SavedPlan& plan) {
  if (!plan.bound) return "";
  if (!plan.run.contains("history")) {
    return section("Plan and bound", caption("This plan holds no history of its run."));
  }
  Curves lines{
      "No plan can be better than the bound. Early values that are far off lie on the edge.",
      "Seconds",
      {{"best plan"}, {"proven bound"}},
      true};
  for (const Record& moment : Record(plan.run, "run").records("history")) {
    if (moment.has("objective")) {
      lines.series[0].points.emplace_back(moment.amount("seconds"), moment.number("objective"));
    }
    if (moment.has("bound")) {
      lines.series[1].points.emplace_back(moment.amount("seconds"), moment.number("bound"));
    }
  }
  return section("Plan and bound", draw(lines));
}

std::string ranked(const Table& table) {
  return table.rows.empty()
             ? ""
             : fmt::format("<h3>{}</h3>\n{}", escaped(table.name), html_table(table, rows_shown));
}

std::string findings(const Content& content) {
  std::string bottlenecks;
  for (const Table& table : content.bottlenecks) bottlenecks += ranked(table);
  const std::string rejected = content.rejected
                                   ? ranked(*content.rejected)
                                   : caption("Nothing: this model carries every demand.");
  return section("Bottlenecks", bottlenecks.empty() ? caption("None.") : bottlenecks) +
         section("Rejected", rejected.empty() ? caption("Nothing.") : rejected);
}

std::string settings(const PlanReader& reader) {
  std::string listed;
  for (const auto& [name, value] : reader.section) {
    if (value.get<List>() == nullptr) {
      listed += fmt::format("{}{} = {}", listed.empty() ? "" : ", ", name, describe(value));
    }
  }
  return listed.empty() ? "" : section("Settings", caption(listed));
}

std::string subtitle(const SavedPlan& plan, const Instance& instance) {
  std::string text =
      fmt::format("{}: {}. {}, {}, {}.", plan.model, name_of(plan.status),
                  counted(instance.nodes.size(), "node"), counted(instance.links.size(), "link"),
                  counted(instance.demands.size(), "demand"));
  const auto* const method = plan.run.get<std::string>("method");
  const auto* const seconds = plan.run.get<double>("seconds");
  if (method != nullptr && seconds != nullptr) {
    text += fmt::format(" Method {}, {:.1f} s.", *method, *seconds);
  }
  return text;
}

}  // namespace

void require_verified(const SavedPlan& plan) {
  if (const Lines violations = verify(plan); has_plan(plan) && !violations.empty())
    refuse("{}", violations.front());
}

std::string plan_page(const SavedPlan& plan) {
  const PlanReader reader(plan);
  const Instance& instance = reader.instance;
  const Layout layout = lay_out(instance);
  if (!has_plan(plan)) {
    Map map{"The links."};
    for (int link = 0; link < std::ssize(instance.links); ++link) {
      map.strokes.push_back(reader.stroke_of(link, 0));
    }
    const auto* const reason = plan.decisions.get<std::string>("reason");
    return html_page(instance.name, subtitle(plan, instance),
                     section("No plan", caption(reason != nullptr ? *reason : "")) +
                         section("Map", draw(map, instance, layout)) + settings(reader));
  }
  const Content content = content_of(plan);
  std::string body = tiles(plan, content) +
                     section("Link load", draw(content.map, instance, layout)) + convergence(plan) +
                     findings(content);
  const auto draw_any = [&]<class Drawing>(const Drawing& drawing) {
    if constexpr (std::is_same_v<Drawing, Map>) {
      return draw(drawing, instance, layout);
    } else if constexpr (std::is_same_v<Drawing, Table>) {
      return html_table(drawing, 2 * rows_shown);
    } else {
      return draw(drawing);
    }
  };
  for (const Picture& picture : content.pictures) {
    body += section(picture.title, std::visit(draw_any, picture.content));
  }
  return html_page(instance.name, subtitle(plan, instance), body + settings(reader));
}

}  // namespace report

std::string to_html(const SavedPlan& plan) {
  report::require_verified(plan);
  return report::plan_page(plan);
}

}  // namespace lambdaplan
