#include "lambdaplan/verify.hpp"

#include "base/text.hpp"
#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/files.hpp"
#include "cli/flags.hpp"
#include "models/registry.hpp"
#include "schema/record.hpp"

namespace lambdaplan::cli {
namespace {

constexpr std::size_t most_shown = 50;

/// Of a plan that has passed.
std::string what_is_proven(const SavedPlan& plan) {
  const double proven = Record(plan.decisions, "").record("certificate").number("bound");
  if (!plan.bound || relative_gap(*plan.bound, proven) <= 1e-6 ||
      (*plan.bound > proven) == model_named(plan.model).maximises) {
    return fmt::format("The certificate proves a bound of {}.", figure(proven));
  }
  return fmt::format(
      "The certificate proves a bound of {}. The step from there to the plan's bound of {} rests "
      "on the solver, and was not rechecked.",
      figure(proven), figure(*plan.bound));
}

Exit run_verify(const Arguments& arguments) {
  Notes notes;
  const SavedPlan plan = load_plan(arguments, io::read_text(arguments.file, notes), notes);
  const Lines violations = at_place(arguments.file, [&] { return verify(plan); });
  if (violations.empty()) {
    print(Lines{fmt::format("{}: a valid {}{} plan with objective {}", arguments.file,
                            plan.decisions.contains("part") ? "part of a " : "", plan.model,
                            figure(*plan.objective))});
    if (std::ranges::count(model_named(plan.model).options, &option::certificate) > 0 &&
        plan.decisions.contains("certificate")) {
      print(Lines{what_is_proven(plan)});
    }
    return Exit::done;
  }
  for (std::size_t index = 0; index < std::min(violations.size(), most_shown); ++index) {
    complain("violation", violations[index]);
  }
  print(Lines{
      fmt::format("{}: not valid, {}", arguments.file, counted(violations.size(), "violation"))});
  return Exit::violation;
}

}  // namespace

Command verify_command() {
  return {"verify",
          "Rechecks every constraint, the objective and any certificate of a plan",
          "The plan",
          {{"Options", {&flag::instance, &flag::quiet}}},
          run_verify};
}

}  // namespace lambdaplan::cli
