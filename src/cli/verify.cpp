#include "lambdaplan/verify.hpp"

#include "cli/command.hpp"
#include "cli/console.hpp"
#include "cli/flags.hpp"
#include "lambdaplan/io.hpp"
#include "network/text.hpp"

namespace lambdaplan::cli {
namespace {

constexpr Setting instance_flag{.name = "instance",
                                .help = "Checks against this instance, not the plan's own",
                                .kind = Kind::text};

constexpr std::size_t most_shown = 50;

Exit run(const Arguments& arguments) {
  Notes notes;
  SavedPlan plan = read_plan(arguments.file, notes);
  if (arguments.flags.contains(instance_flag.name)) {
    plan.instance = read_instance(instance_flag.text(arguments.flags), notes);
  }
  flush_notes(notes, flag::quiet.truth(arguments.flags));
  const Lines violations = at_place(arguments.file, [&] { return verify(plan); });
  if (violations.empty()) {
    print(Lines{fmt::format("{}: a valid {}{} plan with objective {}", arguments.file,
                            plan.decisions.contains("part") ? "part of a " : "", plan.model,
                            figure(*plan.objective))});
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
          "Rechecks every constraint and the objective of a plan",
          "The plan",
          {{"Options", {&instance_flag, &flag::quiet}}},
          run};
}

}  // namespace lambdaplan::cli
