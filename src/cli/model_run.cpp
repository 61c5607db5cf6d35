#include "cli/model_run.hpp"

#include <algorithm>
#include <filesystem>
#include <stdexcept>

#include "cli/flags.hpp"
#include "cli/signals.hpp"
#include "lambdaplan/io.hpp"
#include "lambdaplan/verify.hpp"
#include "network/plan.hpp"
#include "network/schemas/common.hpp"
#include "network/schemas/simulate.hpp"

namespace lambdaplan::cli {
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

Lines headline(const Outcome& outcome, const SavedPlan& plan, std::string_view objective) {
  const Run& run = outcome.run;
  const std::string proof = plan.gap ? fmt::format("the proven bound is {}, a gap of {}",
                                                   figure(outcome.bound), percent(*plan.gap))
                                     : "there is no bound yet";
  return {fmt::format("{}: {} plan, verified; {} {} after {:.1f} s", plan.instance->name,
                      name_of(outcome.status), run.method, ending(run.stopped_by), run.seconds),
          summary_line(objective, fmt::format("{}; {}", figure(outcome.objective), proof))};
}

}  // namespace

ModelRun::ModelRun(const Schema& schema, const Arguments& arguments)
    : schema_(schema),
      arguments_(arguments),
      output_(arguments, flag::output),
      exported_(arguments, flag::export_mps),
      tables_(arguments),
      backend_(open_backend(flag::backend.text(arguments.flags))) {
  if (output_.is_standard_output() && exported_.is_standard_output()) {
    refuse("-o and --export-mps cannot share standard output");
  }
}

Instance ModelRun::read(const std::string& file) {
  const std::size_t periods = flag::demands.texts(flags()).size();
  if (periods > 1 && std::ranges::count(schema_.fields, &key::values) == 0) {
    refuse("--demands takes one file here, not {}; several are the periods of multiperiod",
           periods);
  }
  Instance instance = load_instance({.file = file, .flags = flags()}, notes_, converter_);
  show_notes();
  Fields& section = instance.settings[std::string(schema_.model)];
  for (const Setting* const setting : schema_.settings) {
    if (const Value* const given = flags().find(setting->name)) section.set(setting->name, *given);
  }
  return instance;
}

void ModelRun::show_notes() { flush_notes(notes_, flag::quiet.truth(flags())); }

bool ModelRun::only_exports(const std::function<std::string()>& to_mps) const {
  if (!exported_.given()) return false;
  exported_.write(at_place(flag::export_mps.flag(), to_mps));
  if (!output_.given() && !exported_.is_standard_output()) {
    print(Lines{"the exact model is written to " + exported_.path()});
  }
  return !output_.given() && !tables_.given();
}

Context ModelRun::start_solving() {
  show_notes();
  Context context{.backend = backend_,
                  .stop = {.time_limit = flag::time_limit.number(flags()),
                           .gap = flag::gap.number(flags()),
                           .interrupt = &catch_interrupts(),
                           .start = arguments_.start},
                  .seed = static_cast<std::uint64_t>(flag::seed.number(flags()))};
  if (const double limit = flag::iterations.number(flags()); limit != unlimited) {
    context.stop.iterations = static_cast<std::int64_t>(limit);
  }
  if (flags().contains(flag::threads.name)) {
    context.threads = as_count(flag::threads.number(flags()));
  }
  const bool shows = !flag::quiet.truth(flags()) && !arguments_.is_point;
  context.on_progress = [this, shows, table = ProgressTable()](const Progress& progress) mutable {
    history_.record(progress);
    if (shows) table(progress);
  };
  return context;
}

void ModelRun::deliver(SavedPlan plan) const {
  history_.add_to(plan);
  if (const std::vector<std::string> violations = verify(plan); !violations.empty()) {
    throw std::logic_error("the solver's plan fails verification: " + violations.front());
  }
  if (output_.given()) output_.write(to_json(plan));
  tables_.write(plan);
}

Exit ModelRun::finish(const Outcome& outcome, SavedPlan plan, std::string_view objective,
                      const Lines& details) {
  if (!outcome.has_plan()) return finish_without_plan(outcome, plan);
  Lines summary = headline(outcome, plan, objective);
  summary.insert(summary.end(), details.begin(), details.end());
  return finish_with(std::move(plan), std::move(summary));
}

Exit ModelRun::finish_with(SavedPlan plan, Lines summary) {
  deliver(std::move(plan));
  if (output_.is_standard_output() || arguments_.is_point) return Exit::done;
  if (tables_.given()) summary.push_back(summary_line("Tables", "written to " + tables_.path()));
  summary.push_back(summary_line("Plan", output_.given() ? "written to " + output_.path()
                                                         : "not saved; give -o FILE to keep it"));
  print(summary);
  return Exit::done;
}

Exit ModelRun::finish_without_plan(const Outcome& outcome, const SavedPlan& plan) const {
  complain(name_of(outcome.status), outcome.reason);
  std::error_code ignored;
  if (output_.is_standard_output() ||
      (output_.given() && !std::filesystem::exists(output_.path(), ignored))) {
    output_.write(to_json(plan));
  } else if (output_.given()) {
    complain("note", output_.path() + " is left as it was");
  }
  return Exit::no_plan;
}

Command model_command(const Schema& schema, std::string help, std::vector<const Setting*> own,
                      Exit (*run)(ModelRun&)) {
  own.insert(own.end(), {&flag::time_limit, &flag::gap, &flag::iterations, &flag::seed,
                         &flag::threads, &flag::backend, &flag::quiet});
  return {.name = std::string(schema.model),
          .help = std::move(help),
          .file_help = "The network, in any supported format",
          .groups = {{"Files",
                      {&flag::nodes, &flag::demands, &flag::traffic, &flag::output, &flag::csv}},
                     {"Settings", {schema.settings.begin(), schema.settings.end()}},
                     {"Solving", std::move(own)}},
          .run = [&schema, run](Arguments arguments) {
            arguments.replaces_its_start = &schema != &key::simulate;
            ModelRun model_run(schema, arguments);
            return run(model_run);
          }};
}

}  // namespace lambdaplan::cli
