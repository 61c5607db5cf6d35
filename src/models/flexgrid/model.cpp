#include "lambdaplan/flexgrid.hpp"

#include "models/flexgrid/exact_model.hpp"
#include "models/flexgrid/summary.hpp"
#include "models/plan_reader.hpp"
#include "models/registry.hpp"
#include "models/summary.hpp"
#include "schema/models/flexgrid.hpp"

namespace lambdaplan {
namespace flexgrid {
namespace {

constexpr Setting method_option = option::method(key::flexgrid_methods);

Job prepare_job(Request request, Notes& notes) {
  const Options options{static_cast<Method>(method_option.choice(request.settings)),
                        option::certificate.truth(request.settings)};
  const Problem problem(std::move(request.instance), notes);
  const auto run = [=](const Context& context) {
    const Plan plan = solve(problem, options, context);
    SavedPlan saved = save(problem, plan);
    const Lines details = summarise(saved);
    return result_of(plan.outcome, std::move(saved), "Cost", details);
  };
  return {run, [=] { return exact_program(problem.data()); }};
}

}  // namespace
}  // namespace flexgrid

Model flexgrid_model() {
  return {.schema = &key::flexgrid,
          .help = "Designs a flexible grid with regenerators and protection",
          .options = {&flexgrid::method_option, &option::certificate},
          .prepare = flexgrid::prepare_job,
          .content = report::flexgrid_content,
          .exports = true,
          .has_two_way_demands = true,
          .is_optical = true};
}

}  // namespace lambdaplan
