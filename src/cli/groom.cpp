#include "lambdaplan/groom.hpp"

#include "cli/flags.hpp"
#include "cli/groom_summary.hpp"
#include "cli/model_run.hpp"
#include "lambdaplan/io.hpp"
#include "network/schemas/groom.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting groom_method = flag::method(key::groom_methods);

Exit run_groom(ModelRun& run) {
  const auto problem = run.problem<groom::Problem>();
  if (run.only_exports([&] { return to_mps(problem); })) return Exit::done;
  groom::Options options{static_cast<groom::Method>(groom_method.choice(run.flags()))};
  options.certificate = flag::certificate.truth(run.flags());
  const std::string earlier = flag::warm_start.text(run.flags());
  if (!earlier.empty()) options.warm_start = read_plan(earlier, run.notes());

  // The earlier plan is the only input that `solve` can still refuse.
  const groom::Plan plan =
      at_place(earlier, [&] { return groom::solve(problem, options, run.start_solving()); });
  return run.finish(plan.outcome, groom::save(problem, plan), "Profit",
                    summarise_groom(problem.instance(), plan));
}

}  // namespace

Command groom_command() {
  return model_command(key::groom, "Grooms flows onto lightpaths, with routes and wavelengths",
                       {&groom_method, &flag::warm_start, &flag::certificate, &flag::export_mps},
                       run_groom);
}

}  // namespace lambdaplan::cli
