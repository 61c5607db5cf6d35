#include "lambdaplan/sweep.hpp"

#include "base/text.hpp"
#include "models/registry.hpp"
#include "models/run.hpp"
#include "report/pages.hpp"
#include "schema/plan.hpp"
#include "study/grid.hpp"

namespace lambdaplan {
namespace {

std::vector<study::Point> grid_of(const Model& model, const Fields& fixed, const Fields& vary) {
  if (vary.empty()) refuse("give at least one setting to vary");
  std::vector<study::Point> points{{{}, fixed}};
  for (const auto& [names, values] : vary) {
    if (values.get<List>() == nullptr || values.get<List>()->empty()) {
      refuse("{} needs a list of values, not {}", quote(names), describe(values));
    }
    std::vector<study::Step> steps;
    for (const Value& value : *values.get<List>()) {
      const bool is_plain = value.get<double>() != nullptr && value != unlimited;
      study::Step& step = steps.emplace_back(study::Step{is_plain ? value : as_text(value), {}});
      for (const std::string& name : study::split(names, '+')) step.settings.set(name, value);
      check_settings(model.name(), settings_of(model), step.settings);
    }
    points = study::along(points, steps);
  }
  return points;
}

}  // namespace

Sweep sweep(std::string_view model, const Request& request, const Fields& vary,
            const Context& context, Notes& notes) {
  const std::vector<study::Point> points = grid_of(model_named(model), request.settings, vary);
  const bool warm_starts = model_named(model).earlier == &option::warm_start;
  Context each = context;
  each.stop.start.reset();
  Request next = request;
  Sweep done;
  List rows;
  for (const study::Point& point : points) {
    if (context.stop.interrupt != nullptr && *context.stop.interrupt) break;
    next.settings = point.settings;
    Notes repeated;
    done.plans.push_back(solve(model, next, each, rows.empty() ? notes : repeated).plan);
    rows.emplace_back(study::row_of(point, done.plans.back()));
    if (warm_starts && has_plan(done.plans.back())) next.earlier = done.plans.back();
  }
  done.table = study::table_of(points.front(), rows, {"seconds"});
  done.table.name = request.instance.name;
  return done;
}

std::string to_html(const Sweep& sweep) { return report::sweep_page(sweep.table); }

}  // namespace lambdaplan
